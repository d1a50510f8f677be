#include <bit>

#include "densities/cut_density.hpp"

namespace cutdensity {

// idle[A] is the chance that the set A of terminals fills the first places and takes nothing. Terminal i is then next
// with chance 1 / (k - |A|), and cuts the edge unless it is the last.
Enclosure positional_thresholds_density(const Scheme& scheme, const EdgePoint& point) {
  const std::size_t k = scheme.parts.size() + 1;
  if (point.terminals.count() != static_cast<std::int64_t>(k))
    throw InputError("a positional-thresholds scheme is for " + std::to_string(k) + " terminals, not " +
                     point.terminals.text());
  std::vector<Exact> u = point.at;
  u.resize(k, point.rest_coordinate());
  std::vector<std::vector<Exact>> spared(k - 1);
  for (std::size_t place = 0; place + 1 < k; ++place) {
    for (const Exact& x : u) spared[place].push_back(1 - scheme.parts[place].density.distribution(x));
  }

  std::vector<Exact> idle(std::size_t{1} << k);
  idle[0] = 1;
  Exact total;
  for (std::size_t set = 0; set < idle.size(); ++set) {
    const auto place = static_cast<std::size_t>(std::popcount(set));
    if (place + 1 >= k || set % 4 == 3) continue;
    const Exact next = idle[set] / (k - place);
    for (std::size_t l = 0; l < k; ++l) {
      if ((set >> l) % 2 == 1) continue;
      if (l < 2) total += next * scheme.parts[place].density.value(u[l], EdgePoint::side_of(l));
      idle[set | std::size_t{1} << l] += next * spared[place][l];
    }
  }
  return total;
}

}  // namespace cutdensity
