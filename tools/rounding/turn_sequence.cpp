#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

Labels run_turn_sequence(const RoundingRun& run) {
  const Labels order = run.shuffled();
  std::vector<std::pair<std::uint32_t, double>> turns;  // A terminal, and its threshold.
  for (const PartSampler& turn : run.parts) {
    if (turn.amount == 1 || run.random.uniform() < turn.amount)
      turns.emplace_back(order.at(turn.place), turn.threshold(run.random));
  }
  Labels labels(run.points.size());
  for (std::size_t point = 0; point < labels.size(); ++point) {
    const auto takes = [&](const auto& turn) { return run.points.at(point, turn.first) >= turn.second; };
    const auto first = std::find_if(turns.begin(), turns.end(), takes);
    labels[point] = first == turns.end() ? order.back() : first->first;
  }
  return labels;
}

}  // namespace cutdensity
