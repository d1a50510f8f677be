#include "tools/graphs/local_search.hpp"

#include "tools/graphs/minimum_cut.hpp"

namespace cutdensity {
namespace {

/// The source side takes the terminal's label, and the sink side keeps its own.
Labels best_expansion(const Network& network, Labels labels, std::uint32_t terminal, const Control& control) {
  const std::uint32_t sink = terminal == 0 ? 1 : 0;
  const auto node_of = [&](std::uint32_t vertex) {
    return labels[vertex] == terminal ? terminal : (vertex < network.terminals ? sink : vertex);
  };
  std::vector<Arc> arcs;
  for (const Network::Edge& edge : network.edges) {
    const std::uint32_t from = node_of(edge.from);
    const std::uint32_t to = node_of(edge.to);
    if (from == to) continue;
    if (labels[edge.from] == labels[edge.to] || from == terminal || to == terminal) {
      arcs.push_back({from, to, edge.weight, edge.weight});
    } else {  // It stays cut unless both ends change.
      arcs.push_back({terminal, from, edge.weight, 0});
      arcs.push_back({from, to, edge.weight, 0});
    }
  }
  std::vector<std::uint32_t> owners(network.vertices, MinimumCuts::kFree);
  std::fill_n(owners.begin(), network.terminals, 0);
  for (const std::uint32_t vertex :
       MinimumCuts(network.vertices, std::move(arcs)).side_of(terminal, owners, /*largest=*/true, control).joined)
    labels[vertex] = terminal;
  return labels;
}

}  // namespace

VertexMover::VertexMover(const Network& network) : terminals_(network.terminals), neighbours_(network.vertices) {
  const std::vector<double> weights = network.relative_weights();
  for (std::size_t i = 0; i < weights.size(); ++i) {
    neighbours_[network.edges[i].from].push_back({network.edges[i].to, weights[i]});
    neighbours_[network.edges[i].to].push_back({network.edges[i].from, weights[i]});
  }
}

void VertexMover::improve(Labels& labels, const Control& control) const {
  constexpr int kMostSweeps = 100;
  std::vector<double> pull(terminals_);
  bool moved = true;
  for (int sweep = 0; moved && sweep < kMostSweeps && !control.should_stop(); ++sweep) {
    moved = false;
    for (std::size_t vertex = terminals_; vertex < labels.size(); ++vertex) {
      for (const Neighbour& other : neighbours_[vertex]) pull[labels[other.vertex]] += other.weight;
      for (const Neighbour& other : neighbours_[vertex]) {
        if (pull[labels[other.vertex]] <= pull[labels[vertex]]) continue;
        labels[vertex] = labels[other.vertex];
        moved = true;
      }
      for (const Neighbour& other : neighbours_[vertex]) pull[labels[other.vertex]] = 0;
    }
  }
}

void expand_terminals(const Network& network, Labels& labels, const Control& control) {
  const auto k = static_cast<std::uint32_t>(network.terminals);
  for (std::uint32_t terminal = 0, idle = 0; idle < k && network.vertices > k && !control.should_stop();
       terminal = (terminal + 1) % k) {
    Labels expanded;
    try {
      expanded = best_expansion(network, labels, terminal, control);
    } catch (const Interrupted&) {
      return;
    }
    ++idle;
    if (network.weight_of(expanded) >= network.weight_of(labels)) continue;
    labels = std::move(expanded);
    idle = 1;
  }
}

}  // namespace cutdensity
