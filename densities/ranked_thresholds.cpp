#include "base/numeric/exponential_moments.hpp"
#include "densities/cut_density.hpp"

namespace cutdensity {

// Give each terminal a uniform arrival time within its rank. If i has rank s and arrives at t, terminal l has captured
// the edge with chance C_l + t p F_l, where C sums p F over the earlier ranks. If no one captures it, i gets both
// ends with chance 1/k.
Enclosure ranked_thresholds_density(const Scheme& scheme, const EdgePoint& point) {
  const bool any = point.terminals.is_any();
  std::vector<Exact> earlier(point.at.size());
  Exact earlier_rest;  // C at one coordinate of the rest; for any number, its sum over all of them.
  std::array<Exact, 2> all_rates;
  // The chance that a threshold splits the edge and no listed terminal came first, as a polynomial in t.
  const auto splits = [&](const std::array<Exact, 2>& rates, const std::vector<Exact>& own) {
    const auto spared = [&](std::size_t l) { return Polynomial{1 - earlier[l], -own[l]}; };
    Polynomial chance = rates[0] * spared(1) + rates[1] * spared(0);
    for (std::size_t l = 2; l < own.size(); ++l) chance = chance * spared(l);
    return chance;
  };
  const auto rest_spares = [&] {
    return any ? exp_minus(earlier_rest, kDensityBits) : unit_power(1 - earlier_rest, point.rest_count(), kDensityBits);
  };

  Enclosure total;
  for (const auto& [share, density] : scheme.parts) {
    std::vector<Exact> own = distribution_at(density, point);
    for (Exact& value : own) value *= share;
    const Exact own_rest =
        share * (any ? rest_distribution(density, point) : density.distribution(point.rest_coordinate()));
    const std::array<Exact, 2> rates = {share * density.value(point.at[0], EdgePoint::side_of(0)),
                                        share * density.value(point.at[1], EdgePoint::side_of(1))};
    const Polynomial chance = splits(rates, own);
    // The earlier shares sum to less than 1, and so C does.
    total = total +
            rest_spares() * (any ? integral_against_exponential(chance, own_rest)
                                 : integral_against_power(chance, own_rest / (1 - earlier_rest), point.rest_count()));
    for (std::size_t l = 0; l < own.size(); ++l) earlier[l] += own[l];
    for (std::size_t end = 0; end < 2; ++end) all_rates[end] += rates[end];
    earlier_rest += own_rest;
  }
  if (any) return total;
  return total + (-splits(all_rates, earlier)[0] / point.terminals.count()) * rest_spares();
}

}  // namespace cutdensity
