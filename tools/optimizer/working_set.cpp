#include "tools/optimizer/working_set.hpp"

#include <numeric>
#include <unordered_set>
#include <utility>

#include "tools/optimizer/evaluator.hpp"

namespace cutdensity::search {
namespace {

constexpr std::size_t kMostInReserve = 60'000;
constexpr int kGuard = 1000;     // As a probe's idle rounds: it leaves after one round, unless it has come into use.
constexpr double kNudge = 1e-9;  // Keeps a coordinate on its side of a knot or a tie.

/// Coordinates in any order, but with u1 and u2 first.
struct Point {
  PerVariable at = {};
  std::size_t count = 0;
};

Point point_of(const Space& space, const Probe& probe) {
  Point point = {{}, probe.region.coordinates};
  const std::array<std::size_t, kMaxVariables> order = probe.region.ascending();
  for (std::size_t rank = 0; rank < point.count; ++rank) {
    const std::size_t l = order[rank];
    const std::uint32_t cell = probe.region.cells[l];
    const double inner = static_cast<double>(rank + 1) / static_cast<double>(point.count + 1);
    point.at[l] = space.knot(cell) + space.width(cell) * (probe.along[l] + 10 * kNudge * (inner - probe.along[l]));
  }
  return point;
}

Probe probe_of(const Space& space, Point point) {
  double* const at = point.at.data();
  if (at[0] > at[1]) std::swap(at[0], at[1]);
  for (std::size_t l = 3; l < point.count; ++l)
    std::rotate(std::upper_bound(at + 2, at + l, at[l], std::greater<>()), at + l, at + l + 1);
  while (point.count > 2 && at[point.count - 1] < space.least_other()) --point.count;
  Probe probe = {{point.count}, {}, 1};
  for (std::size_t l = 0; l < point.count; ++l) {
    const std::uint32_t cell = probe.region.cells[l] = space.cell_of(at[l]);
    probe.along[l] = std::clamp((at[l] - space.knot(cell)) / space.width(cell), 0.0, 1.0);
    probe.rest -= at[l];
    for (std::size_t end = 0; end < 2 && l >= 2; ++end) probe.region.above[end] += at[l] > at[end] ? 1 : 0;
  }
  probe.rest = space.terminals().is_any() ? std::max(0.0, probe.rest) : 0;
  return probe;
}

/// Maxima sit mostly at knots and ties, so most moves lead to one.
double target_for(const Space& space, const Point& point, std::size_t l, Random& random) {
  const double side = random.below(2) == 0 ? -kNudge : kNudge;
  const std::uint32_t cell = space.cell_of(point.at[l]);
  const std::size_t choice = random.below(8);
  if (choice < 3) return space.knot(cell + random.below(2)) + side;
  if (choice < 4) return point.at[random.below(point.count)] + side;
  const double size = random.uniform();
  return point.at[l] + (choice < 7 ? 1 : 4) * space.width(cell) * std::copysign(size * size, side);
}

/// Moves one coordinate, or all that tie with it. Others, or the rest, make up the difference.
std::optional<Point> mutated(const Space& space, Point point, Random& random) {
  const bool any = space.terminals().is_any();
  if (any && point.count < kMaxVariables && random.below(16) == 0)
    point.at[point.count++] = space.least_other() + kNudge;
  const Point old = point;
  const std::size_t mover = random.below(point.count);
  const std::size_t payer = random.below(point.count);
  const double tie = random.below(2) == 0 ? 1e-6 : 0;
  const double step = target_for(space, point, mover, random) - point.at[mover];
  const bool all_pay = !any && random.below(4) == 0;
  double excess = -1;
  PerVariable pays = {};
  for (std::size_t l = 0; l < point.count; ++l) {
    const bool moves = std::abs(old.at[l] - old.at[mover]) <= tie;
    if (moves) point.at[l] += step;
    if (!moves && (all_pay ? l >= 2 : std::abs(old.at[l] - old.at[payer]) <= tie)) pays[l] = 1;
    excess += point.at[l];
  }
  const double payers = std::accumulate(pays.begin(), pays.end(), 0.0);
  if (!any || excess > 0 || random.below(4) == 0) {
    if (payers == 0) return std::nullopt;
    for (std::size_t l = 0; l < point.count; ++l) point.at[l] -= pays[l] * excess / payers;
  }
  if (*std::min_element(point.at.begin(), point.at.end()) < 0) return std::nullopt;
  return point;
}

/// Probes with the same key are too near each other to both be worth adding.
std::uint64_t key_of(const Probe& probe) {
  std::uint64_t key = probe.region.above[0] * 16 + probe.region.above[1];
  for (std::size_t l = 0; l < probe.region.coordinates; ++l)
    key = (key * 0x9E3779B97F4A7C15U) + std::uint64_t{probe.region.cells[l]} * 8 + std::lround(probe.along[l] * 3);
  return key;
}

/// Probes lie in the same district if u1 and u2 are near the same cell ends, and the largest other coordinate is alike.
std::uint64_t district_of(const Space& space, const Probe& probe) {
  constexpr std::size_t kFineCells = 24;  // With more cells, the third coordinate gets fewer classes.
  const std::size_t cells = space.cells();
  const std::size_t third = probe.region.coordinates > 2 ? 1 + probe.region.cells[2] : 0;
  std::uint64_t key = third * (kFineCells * kFineCells * kFineCells) / (cells * cells * cells);
  for (std::size_t l = 0; l < 2; ++l) key = 2 * (key * cells + probe.region.cells[l]) + (probe.along[l] > 0.5 ? 1 : 0);
  return key;
}

std::vector<std::size_t> highest_first(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return values[a] > values[b]; });
  return order;
}

/// Returns the heights that were reached.
std::vector<double> climb(const Space& space, const Evaluator& evaluator, std::vector<Probe>& probes, Random& random) {
  constexpr int kSteps = 24;
  std::vector<double> heights = evaluator.densities(probes);
  std::vector<Probe> trials(probes.size());
  for (int step = 0; step < kSteps; ++step) {
    for (std::size_t p = 0; p < probes.size(); ++p) {
      const Point from = point_of(space, probes[p]);
      std::optional<Point> to;
      for (int attempt = 0; attempt < 8 && !to; ++attempt) to = mutated(space, from, random);
      trials[p] = probe_of(space, to.value_or(from));
    }
    const std::vector<double> tried = evaluator.densities(trials);
    for (std::size_t p = 0; p < probes.size(); ++p) {
      if (!(tried[p] > heights[p])) continue;
      heights[p] = tried[p];
      probes[p] = trials[p];
    }
  }
  return heights;
}

}  // namespace

void WorkingSet::remember(std::span<const Probe> spare) {
  for (const Probe& probe : spare) {
    Probe& kept = reserve_.size() < kMostInReserve ? reserve_.emplace_back() : reserve_[random_.below(kMostInReserve)];
    kept = {probe.region, probe.along, probe.rest};
  }
}

std::size_t WorkingSet::room() const {
  const auto active =
      std::count_if(probes.begin(), probes.end(), [](const Probe& probe) { return probe.multiplier > 0; });
  return std::max(least_room_, 2 * static_cast<std::size_t>(active));
}

double WorkingSet::renew(const Design& design, double level) {
  const Evaluator evaluator(space_, design, control_, Precision::floats);
  // With too few probes for its unknowns, a descent would slip between them.
  std::size_t unknowns = 0;
  for (const Column& column : design) unknowns += column.ends.size();
  least_room_ = std::max<std::size_t>(2000, unknowns / 3);
  const std::size_t most = room();
  std::erase_if(probes, [](const Probe& probe) { return probe.idle == kGuard && probe.multiplier == 0; });
  for (Probe& probe : probes) probe.idle = probe.multiplier > 0 ? 0 : probe.idle + 1;
  std::stable_sort(probes.begin(), probes.end(), [](const Probe& a, const Probe& b) { return a.idle < b.idle; });
  if (probes.size() > most) remember(std::span(probes).subspan(most));
  probes.resize(std::min(probes.size(), most));

  std::vector<Probe> climbers;
  for (const Probe& probe : probes) {
    if (probe.idle == 0) climbers.push_back({probe.region, probe.along, probe.rest});
  }
  std::vector<Probe> spare = std::exchange(guards_, {});
  spare.insert(spare.end(), reserve_.begin(), reserve_.end());
  std::unordered_set<std::uint64_t> keys;
  std::unordered_set<std::uint64_t> districts;
  for (const std::size_t p : highest_first(evaluator.densities(spare))) {
    if (districts.insert(district_of(space_, spare[p])).second) guards_.push_back(spare[p]);
    if (climbers.size() < most && keys.insert(key_of(spare[p])).second) climbers.push_back(spare[p]);
  }
  post_guards();
  const std::vector<double> heights = climb(space_, evaluator, climbers, random_);
  keys.clear();
  std::vector<Probe> high;
  for (const std::size_t p : highest_first(heights)) {
    if (heights[p] > level && keys.insert(key_of(climbers[p])).second) high.push_back(climbers[p]);
  }
  take(high);
  return std::accumulate(heights.begin(), heights.end(), level, [](double a, double b) { return std::max(a, b); });
}

void WorkingSet::post_guards() {
  std::unordered_set<std::uint64_t> watched;
  for (const Probe& probe : probes) {
    if (probe.idle == 0) watched.insert(district_of(space_, probe));
  }
  for (const Probe& guard : guards_) {
    if (!watched.contains(district_of(space_, guard)))
      probes.push_back({guard.region, guard.along, guard.rest, 0, kGuard});
  }
}

void WorkingSet::take(std::span<const Probe> high) {
  const std::span<const Probe> first = high.first(std::min(high.size(), room() / 2));
  probes.insert(probes.begin(), first.begin(), first.end());
  remember(high.subspan(first.size()));
}

void WorkingSet::move_to(const Space& next) {
  for (std::vector<Probe>* list : {&probes, &reserve_, &guards_}) {
    for (Probe& probe : *list) {
      const double multiplier = probe.multiplier;
      probe = probe_of(next, point_of(space_, probe));
      probe.multiplier = multiplier;
    }
  }
}

}  // namespace cutdensity::search
