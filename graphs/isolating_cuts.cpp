#include "graphs/isolating_cuts.hpp"

#include "graphs/minimum_cut.hpp"

namespace cutdensity {

void contract_isolating_cuts(Network& network, const Control& control) {
  const auto k = static_cast<std::uint32_t>(network.terminals);
  for (std::uint32_t terminal = 0; terminal < k && network.vertices > k && !control.should_stop(); ++terminal) {
    control.report("isolating terminal " + std::to_string(terminal + 1) + " of " + std::to_string(k));
    const std::uint32_t sink = terminal == 0 ? 1 : 0;
    const auto node_of = [&](std::uint32_t vertex) { return vertex < k && vertex != terminal ? sink : vertex; };
    std::vector<Arc> arcs;
    arcs.reserve(network.edges.size());
    for (const Network::Edge& edge : network.edges)
      arcs.push_back({node_of(edge.from), node_of(edge.to), edge.weight, edge.weight});
    const std::vector<bool> side = source_side(network.vertices, arcs, terminal, sink);

    std::vector<std::uint32_t> image(network.vertices);
    std::uint32_t next = 0;
    for (std::size_t vertex = 0; vertex < image.size(); ++vertex)
      image[vertex] = vertex >= k && side[vertex] ? terminal : next++;
    network.merge(image, next);
  }
}

}  // namespace cutdensity
