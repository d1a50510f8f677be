#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

// Each point goes to the terminal whose clock, running at the point's coordinate, rings first.
Labels run_exponential_clocks(const RoundingRun& run) {
  const Embedding& points = run.points;
  std::vector<double> speed(points.terminals);
  for (double& value : speed) value = -1 / std::log(run.random.uniform());
  Labels labels(points.size());
  for (std::size_t point = 0; point < labels.size(); ++point) {
    for (std::uint32_t terminal = 1; terminal < points.terminals; ++terminal) {
      if (points.at(point, terminal) * speed[terminal] > points.at(point, labels[point]) * speed[labels[point]])
        labels[point] = terminal;
    }
  }
  return labels;
}

}  // namespace cutdensity
