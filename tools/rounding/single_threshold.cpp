#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

Labels run_single_threshold(const RoundingRun& run) {
  const std::vector<double> thresholds(run.points.terminals, run.parts[0].threshold(run.random));
  return run.take_turns(run.shuffled(), thresholds);
}

}  // namespace cutdensity
