#include <numeric>

#include "densities/cut_density.hpp"

namespace cutdensity {

// The edge is split in coordinate i at the rate r_i of each stage. The end that is left behind is then taken by
// another terminal at the rate S - R_i, in that stage or a later one. Integrating over both times gives
// the sum over the stages of E (A M_0(S) + B M_1(S)), where E is the chance that no earlier stage touched the edge.
Enclosure staged_kleinberg_tardos_density(const Scheme& scheme, const EdgePoint& point) {
  Enclosure total;
  Exact elapsed;  // -ln E
  Exact carried;  // What the stage before adds to the factor of this E.
  std::array<Exact, 2> earlier_rates;
  for (const Part& stage : scheme.parts) {
    const std::vector<Exact> cdf = distribution_at(stage.density, point);
    const Exact sum = stage.amount * std::accumulate(cdf.begin(), cdf.end(), rest_distribution(stage.density, point));
    Exact a;
    Exact b;
    for (std::size_t end = 0; end < 2; ++end) {
      const Exact rate = stage.amount * stage.density.value(point.at[end], EdgePoint::side_of(end));
      a += (sum - stage.amount * cdf[end]) * earlier_rates[end];
      b += (sum - stage.amount * cdf[end]) * rate;
      earlier_rates[end] += rate;
    }
    const bool is_last = &stage == &scheme.parts.back();
    if (sum.is_zero() && is_last)
      throw InputError("a last stage cannot finish at this point: no threshold lies below a coordinate");
    if (sum.is_zero()) continue;  // A and B are 0 too.
    // M_0 = (1 - e^-S) / S and M_1 = (M_0 - e^-S) / S. The last stage has no end, and so no e^-S.
    const Exact whole = (a + b / sum) / sum;
    const Exact factor = whole + carried;
    if (!factor.is_zero()) total = total + times_exp_minus(factor, elapsed, kDensityBits);
    elapsed += sum;
    carried = -whole - b / sum;
  }
  return total;
}

}  // namespace cutdensity
