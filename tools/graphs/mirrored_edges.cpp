#include "tools/graphs/mirrored_edges.hpp"

namespace cutdensity {

Mirroring::Mirroring(const std::vector<Graph::Edge>& edges, const Control& control) : is_image(edges.size()) {
  std::vector<std::pair<std::uint64_t, std::size_t>> listed;  // The two ends, and the edge's number.
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [low, high] = std::minmax(edges[i].from, edges[i].to);
    if (low != high && !edges[i].weight.is_zero()) listed.emplace_back(std::uint64_t{low} << 32U | high, i);
  }
  control.throw_if_stopped();
  std::sort(listed.begin(), listed.end());
  for (auto first = listed.begin(), end = first; first != listed.end(); first = end) {
    const auto is_back = [&](std::size_t i) { return edges[i].from != edges[first->second].from; };
    Exact forth;
    Exact back;
    for (; end != listed.end() && end->first == first->first; ++end)
      (is_back(end->second) ? back : forth) += edges[end->second].weight;
    ++pairs;
    if (forth == back) {
      ++mirrored;
      for (auto entry = first; entry != end; ++entry) is_image[entry->second] = is_back(entry->second);
    } else {
      (back.is_zero() ? one_way : unequal) = first->second;
    }
  }
}

}  // namespace cutdensity
