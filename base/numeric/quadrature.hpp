#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace cutdensity {

/// A rule for the integral over [0, 1].
struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The degree of a function that is no polynomial.
inline constexpr std::size_t kNoDegree = SIZE_MAX;

/// A proved bound on the error of this very rule, by Lemma (quadrature), for every g whose j-th derivative is at most
/// growth^j in size on [0, 1], and is 0 for j > degree. Infinite unless each node lies in [0, 1] and has a weight >= 0.
double quadrature_error(const Quadrature& rule, double growth, std::size_t degree);

}  // namespace cutdensity
