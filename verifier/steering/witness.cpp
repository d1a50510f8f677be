#include "verifier/steering/witness.hpp"

#include <numeric>

#include "densities/cut_density.hpp"

namespace cutdensity {
namespace {

using Coordinates = std::vector<Exact>;

Exact sum_of(const Coordinates& point) { return std::accumulate(point.begin(), point.end(), Exact()); }

void move_toward(Coordinates& point, const Coordinates& goal, const Exact& share) {
  for (std::size_t l = 0; l < point.size(); ++l) point[l] += share * (goal[l] - point[l]);
}

/// Slides toward a corner of the set's box, which keeps the order, until the sum is allowed.
void fit_sum(Coordinates& point, const SmoothSet& set, const Exact& limit) {
  const Exact sum = sum_of(point);
  if (sum == limit || (sum < limit && !set.sum_is_reached)) return;
  const Coordinates& corner = sum > limit ? set.lower : set.upper;
  move_toward(point, corner, (limit - sum) / (sum_of(corner) - sum));
}

Coordinates inner_point(const SmoothSet& set) {
  Coordinates point = set.lower;
  move_toward(point, set.upper, Exact(1, 2));
  for (std::size_t rank = 0; rank < set.ascending.size(); ++rank) {
    const std::size_t l = set.ascending[rank];
    point[l] = set.lower[l] + (set.upper[l] - set.lower[l]) * (rank + 1) / (set.ascending.size() + 1);
  }
  fit_sum(point, set, set.sum_is_reached ? set.sum : (set.sum + sum_of(set.lower)) / 2);
  return point;
}

}  // namespace

WitnessMaker::WitnessMaker(const Mixture& mixture, Terminals terminals)
    : mixture_(mixture), terminals_(terminals), knots_(mixture.knots()) {}

Witness WitnessMaker::near(const SmoothSet& set, Coordinates target, int digits) const {
  for (std::size_t l = 0; l < target.size(); ++l) target[l] = std::clamp(target[l], set.lower[l], set.upper[l]);
  for (std::size_t rank = 1; rank < set.ascending.size(); ++rank) {
    target[set.ascending[rank]] = std::max(target[set.ascending[rank]], target[set.ascending[rank - 1]]);
  }
  fit_sum(target, set, set.sum);
  move_toward(target, inner_point(set), power_of_ten(-digits));
  return at(std::move(target), digits);
}

Witness WitnessMaker::at(Coordinates coordinates, int digits) const {
  EdgePoint point = {std::move(coordinates), terminals_};
  if (point.rest_count() < 0) point.at.resize(static_cast<std::size_t>(terminals_.count()));
  const bool no_rest = !terminals_.is_any() && point.rest_count() == 0;
  if (no_rest) point.at.back() += point.rest();

  for (std::size_t attempt = 1; !point.is_generic(knots_); ++attempt) {
    Coordinates scattered;
    for (std::size_t l = 0; l < point.at.size(); ++l) scattered.emplace_back(l + attempt);
    const Exact total = sum_of(scattered) + (no_rest ? Exact() : Exact(1, 7));
    for (Exact& u : scattered) u /= total;
    move_toward(point.at, scattered, power_of_ten(-digits));
  }

  // Shorten to decimals, as few as stay on the same side of every jump.
  const std::vector<std::ptrdiff_t> pattern = pattern_of(point);
  for (int places = digits + 1;; places += 1 + (places - digits) / 4) {
    EdgePoint shortened = point;
    for (Exact& u : shortened.at) u = u.round(power_of_ten(places), Rounding::down);
    if (no_rest) shortened.at.back() += shortened.rest();
    if (pattern_of(shortened) == pattern && shortened.is_generic(knots_))
      return {shortened, cut_density(mixture_, shortened).lower};
  }
}

std::vector<std::ptrdiff_t> WitnessMaker::pattern_of(const EdgePoint& point) const {
  std::vector<std::ptrdiff_t> pattern;
  for (std::size_t end = 0; end < 2; ++end) {
    const Exact& own = point.at[end];
    pattern.push_back(std::upper_bound(knots_.begin(), knots_.end(), own) - knots_.begin());
    pattern.push_back((point.rest_coordinate() - own).sign());
    for (const Exact& other : point.at) pattern.push_back((other - own).sign());
  }
  return pattern;
}

}  // namespace cutdensity
