// Positional thresholds: the terminal in place j of a random order has a threshold from the j-th density.
// docs/schemes.md derives the density.

#include <map>

#include "densities/cut_density.hpp"

namespace cutdensity {
namespace {

/// Terminals with the same coordinate. Each end is a group of its own, and they come first.
struct EqualTerminals {
  Exact coordinate;
  std::size_t count = 1;
};

std::vector<EqualTerminals> groups_at(const EdgePoint& point) {
  std::map<Exact, std::size_t> others;
  for (std::size_t l = 2; l < point.at.size(); ++l) ++others[point.at[l]];
  if (point.rest_count() > 0) others[point.rest_coordinate()] += static_cast<std::size_t>(point.rest_count());
  std::vector<EqualTerminals> groups = {{point.at[0]}, {point.at[1]}};
  for (const auto& [coordinate, count] : others) groups.push_back({coordinate, count});
  return groups;
}

/// A product of many factors grows long, so long chances are rounded outward.
Enclosure kept_short(const Enclosure& chance) {
  constexpr std::size_t kLongest = 2 * kDensityBits;
  if (chance.lower.bits() <= kLongest && chance.upper.bits() <= kLongest) return chance;
  static const Exact scale = Exact(2).pow(kDensityBits);
  return {chance.lower.round(scale, Rounding::down), chance.upper.round(scale, Rounding::up)};
}

}  // namespace

// idle[A] is the chance that the terminals A fill the first places and take nothing, where A says how many come from
// each group. A terminal is then next with chance 1 / (k - |A|), and an end cuts the edge unless it is the last.
Enclosure positional_thresholds_density(const Scheme& scheme, const EdgePoint& point) {
  const std::size_t k = scheme.parts.size() + 1;
  if (point.terminals.count() != static_cast<std::int64_t>(k))
    throw InputError("a positional-thresholds scheme is for " + std::to_string(k) + " terminals, not " +
                     point.terminals.text());
  const std::vector<EqualTerminals> groups = groups_at(point);
  using Placed = std::vector<std::size_t>;
  std::map<Placed, Enclosure> idle = {{Placed(groups.size()), Exact(1)}};
  Enclosure total;
  for (std::size_t place = 0; place + 1 < k; ++place) {
    const ThresholdDensity& density = scheme.parts[place].density;
    std::map<Placed, Enclosure> longer;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const Enclosure next_spares = kept_short((1 - density.distribution(groups[g].coordinate)) / (k - place));
      Enclosure waits;  // The chance that an end is still to come.
      for (const auto& [placed, chance] : idle) {
        if (placed[g] == groups[g].count) continue;
        if (g < 2) waits = waits + chance;
        Placed more = placed;
        ++more[g];
        if (more[0] + more[1] == 2) continue;  // No end is left to cut.
        const Exact choices = groups[g].count - placed[g];
        Enclosure& sum = longer[more];
        sum = sum + choices * Enclosure(chance.lower * next_spares.lower, chance.upper * next_spares.upper);
      }
      if (g < 2) total = total + density.value(point.at[g], EdgePoint::side_of(g)) / (k - place) * waits;
    }
    for (auto& [placed, chance] : longer) chance = kept_short(chance);
    idle = std::move(longer);
  }
  return total;
}

}  // namespace cutdensity
