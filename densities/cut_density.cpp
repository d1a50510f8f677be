#include "densities/cut_density.hpp"

namespace cutdensity {

Enclosure cut_density(const Mixture& mixture, const EdgePoint& point) {
  point.validate();
  Enclosure total;
  for (const Scheme& scheme : mixture.schemes())
    total = total + scheme.weight * scheme.traits().cut_density(scheme, point);
  if (!mixture.has_formula()) total.lower = std::max(total.lower, Exact());
  return total;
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
