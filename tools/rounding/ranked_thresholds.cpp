#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

Labels run_ranked_thresholds(const RoundingRun& run) {
  std::vector<std::size_t> ranks(run.points.terminals);
  std::vector<double> thresholds;
  for (std::size_t& rank : ranks) {
    for (double draw = run.random.uniform(); rank + 1 < run.parts.size() && draw > run.parts[rank].amount; ++rank)
      draw -= run.parts[rank].amount;
    thresholds.push_back(run.parts[rank].threshold(run.random));
  }
  Labels order = run.shuffled();
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) { return ranks[a] < ranks[b]; });
  // Every terminal has had its turn when one more, drawn afresh, takes what is left.
  order.push_back(static_cast<std::uint32_t>(run.random.below(run.points.terminals)));
  return run.take_turns(order, thresholds);
}

}  // namespace cutdensity
