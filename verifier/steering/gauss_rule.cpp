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

Quadrature gauss_rule_for(double growth, std::size_t degree) {
  constexpr std::size_t kMostGaussNodes = 24;
  constexpr double kSmallError = 1e-13;
  // A rule with n nodes is exact up to degree 2n - 1. Other integrands need at least 4 to 6 nodes.
  Quadrature rule =
      gauss_rule(degree == kNoDegree ? 4 + static_cast<std::size_t>(std::min(growth, 2.0)) : degree / 2 + 1);
  double error = quadrature_error(rule, growth, degree);
  while (error > kSmallError && rule.nodes.size() < kMostGaussNodes) {
    Quadrature finer = gauss_rule(rule.nodes.size() + 1);
    const double finer_error = quadrature_error(finer, growth, degree);
    if (!(finer_error < error)) break;
    rule = std::move(finer);
    error = finer_error;
  }
  return rule;
}

}  // namespace cutdensity
