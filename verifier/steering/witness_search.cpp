#include "verifier/steering/witness_search.hpp"

#include <numeric>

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

/// Which side of each knot u1 and u2 are on, and how every coordinate compares with them.
std::vector<std::ptrdiff_t> pattern_of(const EdgePoint& point, const std::vector<Exact>& knots) {
  std::vector<std::ptrdiff_t> pattern;
  for (std::size_t end = 0; end < 2; ++end) {
    const Exact& own = point.at[end];
    pattern.push_back(std::upper_bound(knots.begin(), knots.end(), own) - knots.begin());
    pattern.push_back((point.rest_coordinate() - own).sign());
    for (const Exact& other : point.at) pattern.push_back((other - own).sign());
  }
  return pattern;
}

/// How far a value is from the claim, or the tolerance if that is less.
double room_for(const Goal& goal, double value) {
  const double room = goal.tolerance ? goal.tolerance->approximate() : 1;
  return goal.claim ? std::min(room, std::abs(value - goal.claim->approximate())) : room;
}

/// A witness with this many digits is so close to the candidate that it loses little of the margin or the tolerance.
int witness_digits(const Goal& goal, double value) {
  constexpr int kFewestDigits = 9;
  constexpr int kMostDigits = 18;         // A candidate is a double, and has no more.
  constexpr double kLossAtFewest = 1e-6;  // If the density's slope is 1,000.
  const double room = room_for(goal, value);
  int digits = kFewestDigits;
  for (double loss = kLossAtFewest; digits < kMostDigits && loss > room; loss /= 10) ++digits;
  return digits;
}

SmoothSet set_of(const Region& region, const Reduction& reduction) {
  SmoothSet set;
  set.sum_is_reached = reduction.keeps_all();
  for (std::size_t l = 0; l < region.coordinates; ++l) {
    set.lower.push_back(reduction.knots[region.cells[l]]);
    set.upper.push_back(reduction.knots[region.cells[l] + 1]);
    set.ascending.push_back(region.ascending()[l]);
  }
  return set;
}

/// Adds coordinates of size alpha, and one smaller, whose u^2 / alpha sum to `squares`, as far as the point has room.
Coordinates with_squares(EdgePoint point, const Exact& alpha, double squares) {
  constexpr std::int64_t kSteps = 1'000'000;  // The new coordinates are multiples of its inverse.
  for (double left = squares / alpha.approximate();
       left > 1.0 / kSteps && (point.terminals.is_any() || point.rest_count() > 1); left -= 1) {
    const Exact size = alpha * Exact::from_double(std::sqrt(std::min(left, 1.0)));
    point.at.push_back(std::min(size, point.rest()).round(kSteps, Rounding::down));
  }
  return point.at;
}

}  // namespace

Coordinates generic_point(Coordinates coordinates, int digits, const Witnesses& witnesses) {
  const Terminals terminals = witnesses.terminals();
  const std::vector<Exact>& knots = witnesses.knots();
  EdgePoint point = {std::move(coordinates), terminals};
  if (point.rest_count() < 0) point.at.resize(static_cast<std::size_t>(terminals.count()));
  const bool no_rest = !terminals.is_any() && point.rest_count() == 0;
  if (no_rest) point.at.back() += point.rest();

  for (std::size_t attempt = 1; !point.is_generic(knots); ++attempt) {
    Coordinates scattered;
    for (std::size_t l = 0; l < point.at.size(); ++l) scattered.emplace_back(l + attempt);
    const Exact total = sum_of(scattered) + (no_rest ? Exact() : Exact(1, 7));
    for (Exact& u : scattered) u /= total;
    move_toward(point.at, scattered, power_of_ten(-digits));
  }

  // Shorten to decimals, as few as stay on the same side of every jump.
  const std::vector<std::ptrdiff_t> pattern = pattern_of(point, knots);
  for (int places = digits + 1;; places += 1 + (places - digits) / 4) {
    EdgePoint shortened = point;
    for (Exact& u : shortened.at) u = u.round(power_of_ten(places), Rounding::down);
    if (no_rest) shortened.at.back() += shortened.rest();
    if (pattern_of(shortened, knots) == pattern && shortened.is_generic(knots)) return shortened.at;
  }
}

Coordinates point_near(const SmoothSet& set, Coordinates target, int digits, const Witnesses& witnesses) {
  for (std::size_t l = 0; l < target.size(); ++l) target[l] = std::clamp(target[l], set.lower[l], set.upper[l]);
  for (std::size_t rank = 1; rank < set.ascending.size(); ++rank)
    target[set.ascending[rank]] = std::max(target[set.ascending[rank]], target[set.ascending[rank - 1]]);
  fit_sum(target, set, set.sum);
  move_toward(target, inner_point(set), power_of_ten(-digits));
  return generic_point(std::move(target), digits, witnesses);
}

std::optional<Exact> offer_with_variants(const Coordinates& point, int digits, Witnesses& witnesses,
                                         const std::optional<Exact>& enough) {
  std::optional<Exact> highest = witnesses.offer(point);
  if (!witnesses.terminals().is_any() || !witnesses.mixture().has_formula()) return highest;
  const std::int64_t listed_count = std::ssize(point);
  for (const std::int64_t k : {listed_count, listed_count + 1, Terminals::kMost}) {
    if (enough && highest >= enough) break;
    const Witnesses fixed(witnesses.mixture(), Terminals(k));
    highest = std::max(highest, witnesses.offer_point({generic_point(point, digits, fixed), Terminals(k)}));
  }
  return highest;
}

void confirm(const Candidate& candidate, const Reduction& reduction, const Goal& goal, Witnesses& witnesses,
             const Control& control) {
  constexpr int kMoreDigits = 6;  // Where the density is steep, the witness has to come closer.
  const SmoothSet set = set_of(candidate.region, reduction);
  Coordinates target;
  for (std::size_t l = 0; l < candidate.region.coordinates; ++l)
    target.push_back(set.lower[l] + (set.upper[l] - set.lower[l]) * (1 + Exact::from_double(candidate.at[l])) / 2);
  const int digits = witness_digits(goal, candidate.value);
  // A candidate's value is itself off by a little, which no closer witness makes up.
  const double allowed_loss = std::min(room_for(goal, candidate.value), 1e-6) / 8;
  const Exact near_enough = Exact::from_double(candidate.value - allowed_loss);
  for (const int more : {0, kMoreDigits}) {
    const Coordinates point = point_near(set, target, digits + more, witnesses);
    if (offer_with_variants(point, digits + more, witnesses, near_enough) >= near_enough || control.should_stop())
      return;
    if (!reduction.has_squares() || more > 0) continue;
    const double squares = (1 + candidate.at[candidate.region.coordinates]) / 2;
    witnesses.offer(generic_point(with_squares({point, goal.terminals}, reduction.alpha, squares), digits, witnesses));
  }
  if (reduction.keeps_all() || goal.terminals.is_any()) return;
  // With k terminals the rest is not infinitely fine, so points farther from the boundary may do better.
  for (int fewer = 0; fewer < digits && !control.should_stop(); ++fewer)
    witnesses.offer(point_near(set, target, fewer, witnesses));
}

}  // namespace cutdensity
