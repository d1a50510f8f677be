#include "tools/optimizer/columns.hpp"

#include <numeric>

#include "tools/optimizer/evaluator.hpp"

namespace cutdensity::search {
namespace {

/// Multiplies each part by the exponential of a random walk.
Column changed(const Space& space, Column column, Random& random) {
  const std::size_t size = 2 * space.cells();
  double walk = 0;
  for (std::size_t i = 0; i < column.ends.size(); ++i) {
    walk = (i % size == 0 ? 0 : walk) + 7 * (random.uniform() - 0.5) / std::sqrt(static_cast<double>(size));
    column.ends[i] = (column.ends[i] + 0.02) * std::exp(walk);
  }
  column.weight = 1;
  return space.nearest(std::move(column));
}

/// Drops the least likely turns that are not sure, or adds unlikely ones anywhere, which the descent may take up.
Column with_turns(const Space& space, Column column, std::size_t turns, Random& random) {
  constexpr double kNewChance = 0.003;
  const auto size = static_cast<std::ptrdiff_t>(2 * space.cells());
  while (column.turns.size() > turns) {
    std::vector<double> chances;
    for (const Turn& turn : column.turns) chances.push_back(turn.is_sure ? 2 : space.mass(column, chances.size()));
    const std::ptrdiff_t least = std::min_element(chances.begin(), chances.end()) - chances.begin();
    column.turns.erase(column.turns.begin() + least);
    column.ends.erase(column.ends.begin() + least * size, column.ends.begin() + (least + 1) * size);
  }
  while (column.turns.size() < turns) {
    const auto at = static_cast<std::ptrdiff_t>(random.below(column.turns.size()));
    column.turns.insert(column.turns.begin() + at, {.place = random.below(space.terminals().count())});
    column.ends.insert(column.ends.begin() + at * size, size, kNewChance);
  }
  return column;
}

/// One step of exponentiated gradient descent.
void step_down(const Space& space, Column& column, const std::vector<double>& by_shares, double length) {
  const Shape shape = space.shape(column);
  std::vector<double> shares = space.shares_of(column);
  double mean = 0;
  for (std::size_t i = 0; i < shape.atoms; ++i) {
    if (i >= shape.free && (i - shape.free) % shape.group == 0)
      mean = std::inner_product(&shares[i], &shares[i] + shape.group, &by_shares[i], 0.0);
    shares[i] = std::clamp(shares[i], 1e-9, 1e2) * std::exp(std::clamp(length * (mean - by_shares[i]), -2.0, 2.0));
  }
  shape.normalize(shares);
  space.set_shares(column, shares.data());
}

}  // namespace

Column fresh_column(const Space& space, const Pattern& pattern, Random& random) {
  const bool has_turns = traits_of(pattern.kind.type).fixes_terminals;
  const std::size_t count = has_turns ? space.terminals().count() - 1 : pattern.parts;
  const auto parts = static_cast<double>(count);
  const double top = 0.35 + 0.5 * random.uniform();
  Column column = {pattern.kind, 1, {}};
  for (std::size_t part = 0; part < count; ++part) {
    if (has_turns) column.turns.push_back({.place = part, .is_sure = true});
    const double centre = top * (parts - static_cast<double>(part) - random.uniform()) / parts;
    const double width =
        probe_family(pattern.kind.type).is_linear ? 10 : 0.06 + 0.3 * random.uniform() / std::sqrt(parts);
    for (std::size_t i = 0; i < 2 * space.cells(); ++i) {
      const double away = (space.knot((i + 1) / 2) - centre) / width;
      column.ends.push_back((0.01 + std::exp(-away * away / 2)) / width);
    }
  }
  column = space.nearest(std::move(column));
  return has_turns ? with_turns(space, std::move(column), pattern.parts, random) : column;
}

Column with_parts(const Space& space, Column column, std::size_t parts, Random& random) {
  if (!column.turns.empty()) return with_turns(space, std::move(column), parts, random);
  const std::size_t size = 2 * space.cells();
  const bool is_endless = traits_of(column.kind.type).repeats;
  const auto start_of = [&](std::size_t part) {
    return column.ends.begin() + static_cast<std::ptrdiff_t>(part * size);
  };
  while (space.parts(column) != parts) {
    std::vector<double> masses;
    for (std::size_t part = 0; part < space.parts(column); ++part) masses.push_back(space.mass(column, part));
    if (masses.size() < parts) {
      const auto part = static_cast<std::size_t>(std::max_element(masses.begin(), masses.end()) - masses.begin());
      std::vector<double> half(start_of(part), start_of(part + 1));
      for (double& end : half) end /= 2;
      if (!is_endless || part + 1 < masses.size()) std::copy(half.begin(), half.end(), start_of(part));
      column.ends.insert(start_of(part), half.begin(), half.end());
    } else {
      const auto part = static_cast<std::size_t>(std::min_element(masses.begin(), masses.end() - 1) - masses.begin());
      std::transform(start_of(part), start_of(part + 1), start_of(part + 1), start_of(part + 1), std::plus<>());
      column.ends.erase(start_of(part), start_of(part + 1));
    }
  }
  return space.nearest(std::move(column));
}

// Each column has its own step length, which grows while it succeeds.
Design price(const Space& space, const Design& design, const std::vector<Pattern>& patterns,
             const std::vector<Probe>& probes, double level, Random& random, const Control& control) {
  constexpr int kSteps = 60;
  std::vector<Probe> active;
  std::copy_if(probes.begin(), probes.end(), std::back_inserter(active),
               [](const Probe& probe) { return probe.multiplier > 0; });
  Design columns;
  for (const Pattern& pattern : patterns) {
    for (std::size_t lane = 0; lane < kPackLanes && !probe_family(pattern.kind.type).is_linear; ++lane) {
      const Column& model = design[random.below(design.size())];
      columns.push_back(
          changed(space, model.kind == pattern.kind ? model : fresh_column(space, pattern, random), random));
    }
  }
  std::vector<ColumnCost> costs = Evaluator(space, columns, control, Precision::floats).costs(active);
  std::vector<double> lengths(columns.size(), 1);
  for (int step = 0; step < kSteps && !control.should_stop(); ++step) {
    Design trials = columns;
    for (std::size_t j = 0; j < trials.size(); ++j) step_down(space, trials[j], costs[j].by_shares, lengths[j]);
    const std::vector<ColumnCost> tried = Evaluator(space, trials, control, Precision::floats).costs(active);
    for (std::size_t j = 0; j < trials.size(); ++j) {
      const bool better = tried[j].cost < costs[j].cost;
      lengths[j] *= better ? 1.6 : 0.3;
      if (!better) continue;
      columns[j] = trials[j];
      costs[j] = tried[j];
    }
  }

  std::vector<std::size_t> order(columns.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t j) { return !(costs[j].cost < level); });
  std::stable_sort(order.begin(), order.end(),
                   [&costs](std::size_t a, std::size_t b) { return costs[a].cost < costs[b].cost; });
  Design cheap;
  for (const std::size_t j : order) cheap.push_back({columns[j].kind, 0, columns[j].ends, columns[j].turns});
  return cheap;
}

double distance(const Space& space, const Column& a, const Column& b) {
  if (a.kind != b.kind || a.ends.size() != b.ends.size() || a.turns != b.turns) return kInfinity;
  if (probe_family(a.kind.type).is_linear) return 0;
  const std::size_t size = 2 * space.cells();
  double sum = 0;
  for (std::size_t i = 0; i < a.ends.size(); ++i) {
    const double gap = std::sqrt(a.ends[i]) - std::sqrt(b.ends[i]);
    sum += gap * gap * space.width(i % size / 2) / 2;
  }
  // A last stage depends on ratios, so small values at the start matter as much as large ones.
  if (!a.kind.needs_floor()) return sum;
  const std::size_t last = a.ends.size() - size;
  const double first = std::log((a.ends[last] + a.ends[last + 1]) / (b.ends[last] + b.ends[last + 1]));
  return sum + first * first / 16;
}

void limit_stages(const Space& space, Design& design) {
  constexpr double kLongest = 40;
  const std::size_t size = 2 * space.cells();
  for (Column& column : design) {
    for (std::size_t part = 0; part < space.parts(column); ++part) {
      const double excess = std::max(1.0, space.mass(column, part) / kLongest);
      for (double& end : std::span(column.ends).subspan(part * size, size)) end /= excess;
    }
  }
}

void thin(const Space& space, Design& design, std::size_t most, LinearColumns linear) {
  constexpr double kNegligibleLoss = 1e-6;
  while (design.size() > 1) {
    double least = kInfinity;
    std::array<std::size_t, 2> pair = {};
    for (std::size_t i = 0; i < design.size(); ++i) {
      const Column& column = design[i];
      for (std::size_t j = 0; j <= i; ++j) {
        if (j == i && linear == LinearColumns::stay && probe_family(column.kind.type).is_linear) continue;
        const double both = column.weight * design[j].weight / (column.weight + design[j].weight);
        const double loss = j == i ? column.weight : both * distance(space, column, design[j]);
        if (loss < least) pair = {j, i};
        least = std::min(least, loss);
      }
    }
    if (least == kInfinity || (design.size() <= most && least > kNegligibleLoss)) break;
    if (pair[0] != pair[1]) absorb(design[pair[0]], design[pair[1]]);
    design.erase(design.begin() + static_cast<std::ptrdiff_t>(pair[1]));
  }
  for (Column& column : design) column.weight = std::max(column.weight, 1e-9);
  normalize(design);
}

}  // namespace cutdensity::search
