#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

Labels run_descending_thresholds(const RoundingRun& run) {
  std::vector<double> thresholds(run.points.terminals);
  for (double& threshold : thresholds) threshold = run.parts[0].threshold(run.random);
  Labels order = run.shuffled();
  std::sort(order.begin(), order.end(),
            [&](std::uint32_t a, std::uint32_t b) { return thresholds[a] > thresholds[b]; });
  return run.take_turns(order, thresholds);
}

}  // namespace cutdensity
