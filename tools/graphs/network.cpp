#include "tools/graphs/network.hpp"

#include <numeric>

namespace cutdensity {
namespace {

std::size_t length_of(const Units& x) { return x == 0 ? 0 : msb(x) + 1; }

Units units_of(const Exact& whole) { return whole.bits() < 63 ? Units(whole.to_integer()) : Units(whole.canonical()); }

}  // namespace

Exact exact_of(const Units& units) { return units < 0 ? -exact_of(-units) : Exact::from_digits(units.str()); }

double ratio_of(const Units& a, const Units& b) {
  const auto excess = [](const Units& x) { return static_cast<int>(std::max<std::size_t>(length_of(x), 62) - 62); };
  const auto head = [&](const Units& x) { return static_cast<double>((x >> excess(x)).convert_to<std::int64_t>()); };
  return std::ldexp(head(a) / head(b), excess(a) - excess(b));
}

Network::Network(const Graph& graph, const Control& control)
    : terminals(graph.terminals.size()), vertices(graph.names.size()), vertex_of(vertices) {
  if (terminals < 2) throw InputError("a multiway cut needs at least two terminals");
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const Graph::Edge& edge = graph.edges[i];
    if (i % 1024 == 1023) control.throw_if_stopped();
    if (edge.from >= vertices || edge.to >= vertices) throw InputError("an edge ends at a vertex that does not exist");
    if (edge.weight.sign() < 0 || edge.weight.radicand() != 0) throw InputError("a weight is negative or not rational");
    if (grain == 1 && edge.weight.is_integer()) continue;
    for (Exact other = edge.weight; !other.is_zero();) {  // Euclid's algorithm.
      if (!grain.is_zero()) other -= grain * (other / grain).floor();
      if (!other.is_zero()) std::swap(grain, other);
    }
  }
  if (grain.is_zero()) grain = 1;
  if (grain.bits() * graph.edges.size() > std::size_t{1} << 31U)
    throw InputError("the edges times the bits of the weights' common denominator are past the limit of 2^31");
  edges.reserve(graph.edges.size());
  for (const Graph::Edge& edge : graph.edges) {
    if (edges.size() % 1024 == 1023) control.throw_if_stopped();
    edges.push_back({edge.from, edge.to, units_of(grain == 1 ? edge.weight : edge.weight / grain)});
  }

  constexpr std::uint32_t kUnplaced = UINT32_MAX;
  std::vector<std::uint32_t> image(vertices, kUnplaced);
  std::uint32_t next = 0;
  for (const std::uint32_t terminal : graph.terminals) {
    if (terminal >= vertices || image[terminal] != kUnplaced)
      throw InputError("a terminal is repeated or does not exist");
    image[terminal] = next++;
  }
  for (std::uint32_t& place : image) {
    if (place == kUnplaced) place = next++;
  }
  std::iota(vertex_of.begin(), vertex_of.end(), 0);
  rename(image, vertices);
}

Units Network::weight_of(const Labels& labels) const {
  Units total = fixed;
  for (const Edge& edge : edges) {
    if (labels[edge.from] != labels[edge.to]) total += edge.weight;
  }
  return total;
}

std::vector<double> Network::relative_weights() const {
  const auto heaviest =
      std::max_element(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) { return a.weight < b.weight; });
  std::vector<double> shares;
  shares.reserve(edges.size());
  for (const Edge& edge : edges) shares.push_back(ratio_of(edge.weight, heaviest->weight));
  return shares;
}

void Network::contract(const std::vector<std::uint32_t>& leader) {
  std::vector<std::uint32_t> image(vertices);
  std::uint32_t next = 0;
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    if (leader[vertex] == vertex) image[vertex] = next++;
  }
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) image[vertex] = image[leader[vertex]];
  if (next < vertices) rename(image, next);
}

void Network::rename(const std::vector<std::uint32_t>& image, std::size_t new_vertices) {
  vertices = new_vertices;
  for (std::uint32_t& vertex : vertex_of) vertex = image[vertex];
  std::vector<std::pair<std::uint64_t, std::size_t>> order;  // The ends, and the edge's number.
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [low, high] = std::minmax(image[edges[i].from], image[edges[i].to]);
    if (low == high || edges[i].weight == 0) continue;
    if (high < terminals) fixed += edges[i].weight;
    if (high >= terminals) order.emplace_back(std::uint64_t{low} << 32U | high, i);
  }
  std::sort(order.begin(), order.end());
  std::vector<Edge> merged;
  merged.reserve(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const auto [ends, edge] = order[i];
    if (i == 0 || ends != order[i - 1].first)
      merged.push_back({static_cast<std::uint32_t>(ends >> 32U), static_cast<std::uint32_t>(ends), 0});
    merged.back().weight += edges[edge].weight;
  }
  edges = std::move(merged);
}

}  // namespace cutdensity
