#include "densities/cut_density.hpp"

namespace cutdensity {

namespace {

template <class Density>
Enclosure weighted_sum(const Mixture& mixture, const EdgePoint& point, const Density& density_of) {
  point.validate();
  Enclosure total;
  for (const Scheme& scheme : mixture.schemes()) total = total + scheme.weight * density_of(scheme);
  if (!mixture.has_formula()) total.lower = std::max(total.lower, Exact());
  return total;
}

}  // namespace

Enclosure cut_density(const Mixture& mixture, const EdgePoint& point) {
  return weighted_sum(mixture, point, [&](const Scheme& scheme) { return scheme.traits().cut_density(scheme, point); });
}

// The closed forms with an integral expand a polynomial that has a factor for each coordinate.
Enclosure quick_cut_density(const Mixture& mixture, const EdgePoint& point) {
  constexpr std::size_t kFewCoordinates = 32;
  return weighted_sum(mixture, point, [&](const Scheme& scheme) {
    const bool is_slow = point.at.size() > kFewCoordinates && scheme.traits().merges_rest && !scheme.traits().repeats;
    return is_slow ? term_density(scheme, point) : scheme.traits().cut_density(scheme, point);
  });
}

std::vector<Exact> distribution_at(const ThresholdDensity& density, const EdgePoint& point) {
  std::vector<Exact> values;
  values.reserve(point.at.size());
  for (const Exact& u : point.at) values.push_back(density.distribution(u));
  return values;
}

Exact rest_distribution(const ThresholdDensity& density, const EdgePoint& point) {
  if (point.terminals.is_any()) return density.value(0, Side::right) * point.rest();
  return density.distribution(point.rest_coordinate()) * point.rest_count();
}

}  // namespace cutdensity
