// A point and a threshold density in doubles.
#pragma once

#include <span>

#include "densities/edge_point.hpp"

namespace cutdensity {

/// As an EdgePoint.
struct FloatPoint {
  std::span<const double> at;
  double rest = 0;
  double rest_count = 0;  ///< 0 for any number of terminals.
  double terminals = 0;   ///< Likewise.

  [[nodiscard]] double rest_coordinate() const { return rest_count > 0 ? rest / rest_count : 0; }
  /// The chance that a given terminal comes last.
  [[nodiscard]] double last_chance() const { return terminals > 0 ? 1 / terminals : 0; }
};

/// One part of a scheme: its amount times f, and times F.
class FloatPart {
 public:
  explicit FloatPart(const Part& part);

  [[nodiscard]] double density(double u, Side side) const;
  [[nodiscard]] double distribution(double u) const;
  /// f at u1 (end 0) or u2 (end 1).
  [[nodiscard]] double at_end(const FloatPoint& point, std::size_t end) const {
    return density(point.at[end], EdgePoint::side_of(end));
  }
  /// The sum of F over the rest.
  [[nodiscard]] double over_rest(const FloatPoint& point) const;

  std::size_t place;

 private:
  /// In powers of u - centre, which do not cancel on a narrow piece.
  struct FloatPiece {
    double to;
    double centre;
    PolynomialOver<double> density;
    PolynomialOver<double> distribution;
  };
  [[nodiscard]] const FloatPiece& piece_at(double u, Side side) const;

  std::vector<FloatPiece> pieces_;
  double exponent_;  ///< Where there are no pieces.
};

}  // namespace cutdensity
