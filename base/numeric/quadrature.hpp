#pragma once

#include <cstddef>
#include <vector>

namespace cutdensity {

/// A rule for the integral over [0, 1].
struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// A proved bound on the error of this very rule, for every g whose j-th derivative is at most growth^j in
/// size on [0, 1], and is 0 for j > degree. Infinite if a node lies outside [0, 1] or a weight is negative.
double quadrature_error(const Quadrature& rule, double growth, std::size_t degree);

}  // namespace cutdensity
