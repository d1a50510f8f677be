#include "base/numeric/quadrature.hpp"

#include "base/numeric/interval.hpp"

namespace cutdensity {

// Expand g about 1/2, and measure the rule's error on each power of t - 1/2.
double quadrature_error(const Quadrature& rule, double growth, std::size_t degree) {
  constexpr std::size_t kTerms = 64;
  if (rule.weights.size() != rule.nodes.size()) return kInfinity;
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    if (!(rule.nodes[i] >= 0 && rule.nodes[i] <= 1 && rule.weights[i] >= 0)) return kInfinity;
  }
  std::vector<Interval> terms(rule.weights.begin(), rule.weights.end());
  Interval total_weight = 1.0;
  for (const double weight : rule.weights) total_weight += std::abs(weight);
  Interval error;
  Interval coefficient = 1.0;  // growth^j / j!
  double half_power = 1;
  for (std::size_t j = 0; j < kTerms; ++j) {
    const auto next = static_cast<double>(j + 1);
    Interval miss = j % 2 == 0 ? Interval(half_power) / next : Interval();
    for (std::size_t i = 0; i < terms.size(); ++i) {
      miss -= terms[i];
      terms[i] *= Interval(rule.nodes[i]) - 0.5;
    }
    error += coefficient * miss.magnitude();
    if (j == degree) return error.upper();
    coefficient = coefficient * growth / next;
    half_power /= 2;
  }
  return (error + total_weight * coefficient * half_power).upper();
}

}  // namespace cutdensity
