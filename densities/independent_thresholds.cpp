#include "base/numeric/exponential_moments.hpp"
#include "densities/cut_density.hpp"

namespace cutdensity {

// Give each terminal a uniform arrival time. If i arrives at t, terminal l has captured the edge with chance t F_l.
Enclosure independent_thresholds_density(const ThresholdDensity& density, const EdgePoint& point) {
  const Exact f1 = density.value(point.at[0], EdgePoint::side_of(0));
  const Exact f2 = density.value(point.at[1], EdgePoint::side_of(1));
  if (f1.is_zero() && f2.is_zero()) return {};
  const std::vector<Exact> cdf = distribution_at(density, point);
  Polynomial uncaptured = {f1 + f2, -f1 * cdf[1] - f2 * cdf[0]};
  for (std::size_t l = 2; l < cdf.size(); ++l) uncaptured = uncaptured * Polynomial{1, -cdf[l]};
  if (point.terminals.is_any()) return integral_against_exponential(uncaptured, rest_distribution(density, point));

  const Exact rest_cdf = density.distribution(point.rest_coordinate());
  const Enclosure minus_comes_last =
      (-uncaptured(1) / point.terminals.count()) * unit_power(1 - rest_cdf, point.rest_count(), kDensityBits);
  return integral_against_power(uncaptured, rest_cdf, point.rest_count()) + minus_comes_last;
}

}  // namespace cutdensity
