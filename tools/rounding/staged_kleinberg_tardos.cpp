#include <numeric>

#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

// In each round a random terminal takes the points at or above a fresh threshold. Rounds come as a Poisson process of
// rate k, and a stage lasts for its length. The last one goes on until no point is left.
Labels run_staged_kleinberg_tardos(const RoundingRun& run) {
  const Embedding& points = run.points;
  Labels labels(points.size());
  std::vector<std::size_t> waiting(points.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  for (const PartSampler& stage : run.parts) {
    const bool is_last = &stage == &run.parts.back();
    const auto in_reach = [&](std::size_t point) {
      const double* u = &points.coordinates[point * points.terminals];
      return *std::max_element(u, u + points.terminals) > stage.threshold.least();
    };
    double time_left = stage.amount * static_cast<double>(points.terminals);
    for (std::size_t round = 1; !waiting.empty(); ++round) {
      if (round % 65536 == 0) run.control.throw_if_stopped();
      if (!is_last) time_left += std::log(run.random.uniform());
      // A long stage that can take no more points need not be sat through.
      if (time_left < 0 || (!is_last && round % 256 == 0 && std::none_of(waiting.begin(), waiting.end(), in_reach)))
        break;
      const auto terminal = static_cast<std::uint32_t>(run.random.below(points.terminals));
      const double threshold = stage.threshold(run.random);
      std::erase_if(waiting, [&](std::size_t point) {
        labels[point] = terminal;
        return points.at(point, terminal) >= threshold;
      });
    }
  }
  return labels;
}

}  // namespace cutdensity
