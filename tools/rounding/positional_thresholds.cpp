#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

Labels run_positional_thresholds(const RoundingRun& run) {
  const Labels order = run.shuffled();
  std::vector<double> thresholds(order.size());
  for (std::size_t place = 0; place + 1 < order.size(); ++place)
    thresholds[order[place]] = run.parts.at(place).threshold(run.random);
  return run.take_turns(order, thresholds);
}

}  // namespace cutdensity
