#pragma once

#include "densities/mixture.hpp"

namespace cutdensity {

/// The largest cut density in each square of side 1 / resolution, over all other coordinates, for u1 <= u2.
/// It is good to about kTolerance, and is a picture, not a proof.
struct HeatMap {
  static constexpr double kTolerance = 1e-5;

  std::size_t resolution = 0;
  std::vector<double> values;  ///< Row by row, a row for each step of u1. Minus infinity off the simplex.

  [[nodiscard]] std::size_t rows() const { return (resolution + 1) / 2; }
  [[nodiscard]] double at(std::size_t row, std::size_t column) const { return values[row * resolution + column]; }
};

/// Assumes a bounded density. Throws InputError if there are too many regions; a stop throws Interrupted.
HeatMap heat_map_of(const Mixture& mixture, Terminals terminals, std::size_t resolution, const Control& control);

}  // namespace cutdensity
