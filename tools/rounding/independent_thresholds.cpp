#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

Labels run_independent_thresholds(const RoundingRun& run) {
  std::vector<double> thresholds(run.points.terminals);
  for (double& threshold : thresholds) threshold = run.parts[0].threshold(run.random);
  return run.take_turns(run.shuffled(), thresholds);
}

}  // namespace cutdensity
