#pragma once

#include "densities/formula/term.hpp"
#include "densities/scheme.hpp"

namespace cutdensity {

/// Encloses the curves of some parts, and their derivatives, on intervals. The amounts are ignored.
class CurveRanges {
 public:
  explicit CurveRanges(const std::vector<Part>& parts);

  /// At the coordinates in x that lie in this piece of the reading's curve.
  [[nodiscard]] Interval on_piece(const Reading& reading, std::size_t piece, const Interval& x) const;
  /// At all coordinates from 0 to the limit. A derivative of f is unbounded if f may jump there.
  [[nodiscard]] Interval up_to(const Reading& reading, const Exact& limit) const;

 private:
  struct LocalPiece {
    Exact from;
    Interval centre;
    Interval radius;
    std::vector<IntervalPolynomial> derivatives;  ///< By u, as polynomials on [-1, 1].
  };
  struct Curve {
    std::vector<LocalPiece> pieces;
    std::optional<Interval> exponent;
  };
  std::vector<Curve> curves_;
};

}  // namespace cutdensity
