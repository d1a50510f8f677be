#pragma once

#include "base/numeric/lane_storage.hpp"
#include "verifier/adaptive/reduction.hpp"

namespace cutdensity {

/// f and F, in a coordinate that sweeps [-1, 1].
struct CurvePair {
  IntervalPolynomial density;
  IntervalPolynomial distribution;
};

/// One part of a scheme in floating point: its amount times f, and times F, on each cell.
class CellCurves {
 public:
  CellCurves(const Part& part, const Reduction& reduction);

  /// At each point of the cell, each polynomial's interval value holds the true one.
  [[nodiscard]] CurvePair on(std::uint32_t cell) const;
  /// At least the number of terms of f on any cell.
  [[nodiscard]] std::size_t terms() const { return terms_; }
  /// False if some number is too large for the error analysis.
  [[nodiscard]] bool is_moderate() const { return is_moderate_; }

 private:
  struct LocalPiece {
    std::uint32_t first_cell;  ///< It overlaps the cells from this one up to the end.
    std::uint32_t end_cell;
    Interval centre;
    Interval radius;
    CurvePair curves;  ///< In the piece's own coordinate.
  };
  [[nodiscard]] IntervalPolynomial line_around(std::span<const LocalPiece> run, std::uint32_t cell,
                                               IntervalPolynomial CurvePair::*curve) const;

  const Reduction& reduction_;
  std::vector<LocalPiece> pieces_;
  std::size_t terms_;
  bool is_moderate_ = true;
};

}  // namespace cutdensity
