#include "tools/graphs/contraction.hpp"

#include <numeric>

#include "tools/graphs/minimum_cut.hpp"

namespace cutdensity {
namespace {

/// Sets of vertices, each led by its lowest one. Two terminals never come together.
class Groups {
 public:
  explicit Groups(const Network& network) : terminals_(network.terminals), leader_(network.vertices) {
    std::iota(leader_.begin(), leader_.end(), 0);
  }

  /// Returns whether two groups became one.
  bool join(std::uint32_t a, std::uint32_t b) {
    a = leader_of(a);
    b = leader_of(b);
    if (a == b || std::max(a, b) < terminals_) return false;
    leader_[std::max(a, b)] = std::min(a, b);
    return true;
  }

  std::vector<std::uint32_t> leaders() {
    for (std::uint32_t& leader : leader_) leader = leader_[leader];  // Lower vertices are done already.
    return leader_;
  }

 private:
  std::uint32_t leader_of(std::uint32_t vertex) {
    while (leader_[vertex] != vertex) vertex = leader_[vertex] = leader_[leader_[vertex]];
    return vertex;
  }

  std::size_t terminals_;
  std::vector<std::uint32_t> leader_;
};

std::vector<Units> weighted_degrees(const Network& network) {
  std::vector<Units> degrees(network.vertices);
  for (const Network::Edge& edge : network.edges) {
    degrees[edge.from] += edge.weight;
    degrees[edge.to] += edge.weight;
  }
  return degrees;
}

// A vertex that follows another adds no weight to the edges that leave the two. So each choice stays right as the
// others are made. A vertex without edges may go anywhere.
void follow_neighbours(const Network& network, Groups& groups) {
  const std::vector<Units> degrees = weighted_degrees(network);
  std::vector<bool> follows(network.vertices);
  for (const Network::Edge& edge : network.edges) {
    const Units twice = edge.weight + edge.weight;
    for (const std::uint32_t end : {edge.from, edge.to}) {
      if (end < network.terminals || follows[end] || twice < degrees[end]) continue;
      follows[end] = true;
      groups.join(edge.from, edge.to);
    }
  }
  for (std::uint32_t vertex = 0; vertex < network.vertices; ++vertex) {
    if (degrees[vertex] == 0) groups.join(0, vertex);
  }
}

}  // namespace

Labels greedy_labels(const Network& network) {
  std::vector<std::pair<double, std::size_t>> order;
  for (const double weight : network.relative_weights()) order.emplace_back(-weight, order.size());
  std::sort(order.begin(), order.end());
  Groups groups(network);
  for (const auto& [weight, edge] : order) groups.join(network.edges[edge].from, network.edges[edge].to);
  Labels labels = groups.leaders();
  for (std::uint32_t& label : labels) label = label < network.terminals ? label : 0;
  return labels;
}

std::size_t contract_heavy_edges(Network& network, const Units& known_cut) {
  const std::size_t before = network.vertices;
  const Units most = known_cut - network.fixed;
  Groups groups(network);
  bool joined = false;
  for (const Network::Edge& edge : network.edges)
    joined = (edge.weight > most && groups.join(edge.from, edge.to)) || joined;
  if (!joined) follow_neighbours(network, groups);
  network.contract(groups.leaders());
  return before - network.vertices;
}

Units contract_isolating_cuts(Network& network, const Control& control) {
  constexpr std::size_t kFewTerminals = 64;  // The largest side takes a pass over the whole graph.
  Units twice_bound = 2 * network.fixed;
  if (control.should_stop()) return twice_bound;
  std::vector<Arc> arcs;
  arcs.reserve(network.edges.size());
  for (const Network::Edge& edge : network.edges) arcs.push_back({edge.from, edge.to, edge.weight, edge.weight});
  MinimumCuts cuts(network.vertices, std::move(arcs));
  std::vector<std::uint32_t> owners(network.vertices, MinimumCuts::kFree);
  std::iota(owners.begin(), owners.begin() + static_cast<std::ptrdiff_t>(network.terminals), 0);
  for (std::uint32_t terminal = 0; terminal < network.terminals; ++terminal) {
    control.report("isolating terminal " + std::to_string(terminal + 1) + " of " + std::to_string(network.terminals));
    try {
      const MinimumCuts::Side side = cuts.side_of(terminal, owners, network.terminals <= kFewTerminals, control);
      for (const std::uint32_t vertex : side.joined) owners[vertex] = terminal;
      twice_bound += side.weight;
    } catch (const Interrupted&) {
      break;
    }
  }
  for (std::uint32_t vertex = 0; vertex < owners.size(); ++vertex) owners[vertex] = std::min(owners[vertex], vertex);
  network.contract(owners);
  return twice_bound;
}

Labels isolating_labels(const Network& network) {
  const std::vector<Units> degrees = weighted_degrees(network);
  const auto terminals = static_cast<std::ptrdiff_t>(network.terminals);
  Labels labels(
      network.vertices,
      static_cast<std::uint32_t>(std::max_element(degrees.begin(), degrees.begin() + terminals) - degrees.begin()));
  std::iota(labels.begin(), labels.begin() + terminals, 0);
  return labels;
}

}  // namespace cutdensity
