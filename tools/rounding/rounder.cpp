#include "tools/rounding/rounder.hpp"

#include <numeric>

namespace cutdensity {
namespace {

using Algorithm = Labels (*)(const RoundingRun&);

Algorithm algorithm_of(SchemeType type) {
  switch (type) {
    case SchemeType::exponential_clocks:
      return run_exponential_clocks;
    case SchemeType::single_threshold:
      return run_single_threshold;
    case SchemeType::descending_thresholds:
      return run_descending_thresholds;
    case SchemeType::independent_thresholds:
      return run_independent_thresholds;
    case SchemeType::kleinberg_tardos:
    case SchemeType::staged_kleinberg_tardos:
      return run_staged_kleinberg_tardos;
    case SchemeType::ranked_thresholds:
      return run_ranked_thresholds;
    case SchemeType::positional_thresholds:
    case SchemeType::turn_sequence:
      return run_turn_sequence;
    case SchemeType::formula:
      throw InputError(
          "a formula scheme gives a cut density, but no algorithm to run. In Python, simulate(config, algorithm=f) "
          "runs yours");
  }
  fail_on_unknown(type);
}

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
    choices_.push_back({algorithm_of(scheme.type), total, {}});
    for (const Part& part : scheme.parts)
      choices_.back().parts.push_back({part.amount.approximate(), ThresholdSampler(part.density), part.place});
  }
}

Labels Rounder::round(const Embedding& points, Random& random, const Control& control) const {
  const double draw = random.uniform();
  const Choice& choice = *std::partition_point(choices_.begin(), choices_.end() - 1,
                                               [draw](const Choice& c) { return c.weight_through < draw; });
  return choice.algorithm({choice.parts, points, random, control});
}

}  // namespace cutdensity
