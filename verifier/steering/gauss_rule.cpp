#include "verifier/steering/gauss_rule.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace cutdensity {

Quadrature gauss_rule(std::size_t count) {
  const auto n = static_cast<double>(count);
  Quadrature rule;
  for (std::size_t i = 0; i < count; ++i) {
    // The first guess is rounded so that the nodes do not depend on the library's cosine.
    double x = std::round(4096 * std::cos(std::numbers::pi * (static_cast<double>(i) + 0.75) / (n + 0.5))) / 4096;
    double slope = 1;
    for (int newton = 0; newton < 8; ++newton) {
      double before = 1;
      double legendre = x;
      for (std::size_t order = 2; order <= count; ++order) {
        const auto j = static_cast<double>(order);
        before = std::exchange(legendre, ((2 * j - 1) * x * legendre - (j - 1) * before) / j);
      }
      slope = n * (x * legendre - before) / (x * x - 1);
      x -= legendre / slope;
    }
    rule.nodes.push_back(std::clamp((1 - x) / 2, 0.0, 1.0));
    rule.weights.push_back(1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

}  // namespace cutdensity
