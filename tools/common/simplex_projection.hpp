#pragma once

#include <algorithm>
#include <span>

namespace cutdensity {

/// Moves a point to the nearest one with nonnegative coordinates that sum to 1, by Michelot's iteration.
inline void project_onto_simplex(std::span<double> point) {
  const double top = *std::max_element(point.begin(), point.end());
  double level = -1;  // Below the top. It only rises.
  for (double before = -2; level > before;) {
    double sum = -1;
    double count = 0;
    for (const double x : point) {
      sum += x - top > level ? x - top : 0;
      count += x - top > level ? 1 : 0;
    }
    before = level;
    level = sum / count;
  }
  for (double& x : point) x = std::max(0.0, x - top - level);
}

}  // namespace cutdensity
