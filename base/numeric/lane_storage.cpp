#include "base/numeric/lane_storage.hpp"

#include <numeric>

namespace cutdensity {

// With n terms, load_curve's shift takes a coefficient through at most n - 1 products and 2 (n - 1) sums, and its
// scaling through n - 1 more products. Curve::at_left adds n - 1 sums: fewer than 5 n roundings.
void store_curve(const IntervalPolynomial& p, std::span<double> curve) {
  double error = 0;
  for (std::size_t j = 0; j < p.size(); ++j) {
    curve[j] = p[j].midpoint();
    error += p[j].radius() + static_cast<double>(5 * p.size()) * kRoundoff * p[j].magnitude();
  }
  curve.back() = p.is_zero() ? 0 : inflate(error);
}

void LaneSum::total(const Monomials& basis, TaylorModel& out) const {
  const auto sum_of = [](const LaneRow& row) { return std::accumulate(row.begin(), row.end(), 0.0); };
  out.basis = &basis;
  out.coefficients.resize(basis.size());
  std::transform(coefficients.begin(), coefficients.end(), out.coefficients.begin(), sum_of);
  out.error = inflate(sum_of(error) + (kBlockLanes - 1) * kRoundoff * sum_of(size));  // A rounding for each sum.
}

}  // namespace cutdensity
