#include "tools/rounding/rounder.hpp"

#include <numeric>

namespace cutdensity {
namespace {

constexpr std::array kAlgorithms = {
    run_exponential_clocks,      run_single_threshold,        run_descending_thresholds, run_independent_thresholds,
    run_staged_kleinberg_tardos, run_staged_kleinberg_tardos, run_ranked_thresholds,     run_positional_thresholds};
static_assert(kAlgorithms.size() == kAllSchemeTypes.size());

}  // namespace

Labels RoundingRun::shuffled() const {
  Labels order(points.terminals);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return order;
}

Labels RoundingRun::take_turns(const Labels& order, const std::vector<double>& thresholds) const {
  Labels labels(points.size());
  for (std::size_t point = 0; point < labels.size(); ++point) {
    labels[point] = *std::find_if(order.begin(), order.end() - 1, [&](std::uint32_t terminal) {
      return points.at(point, terminal) >= thresholds[terminal];
    });
  }
  return labels;
}

Rounder::Rounder(const Mixture& mixture) {
  double total = 0;
  for (const Scheme& scheme : mixture.schemes()) {
    total += scheme.weight.approximate();
    choices_.push_back({kAlgorithms.at(static_cast<std::size_t>(scheme.type)), total, {}});
    for (const Part& part : scheme.parts)
      choices_.back().parts.push_back({part.amount.approximate(), ThresholdSampler(part.density)});
  }
}

Labels Rounder::round(const Embedding& points, Random& random, const Control& control) const {
  const double draw = random.uniform();
  const Choice& choice = *std::partition_point(choices_.begin(), choices_.end() - 1,
                                               [draw](const Choice& c) { return c.weight_through < draw; });
  return choice.algorithm({choice.parts, points, random, control});
}

}  // namespace cutdensity
