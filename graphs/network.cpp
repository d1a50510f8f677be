#include "graphs/network.hpp"

#include <numeric>

namespace cutdensity {
namespace {

constexpr std::int64_t kHalfRange = std::int64_t{1} << 56;

Units units_of(const Exact& whole) {
  if (whole.bits() < 63) return whole.to_integer();
  const Exact high = (whole / kHalfRange).floor();
  return Units{high.to_integer()} * kHalfRange + (whole - high * kHalfRange).to_integer();
}

/// The largest number of which all weights are multiples, or 0 once that falls below `least`.
Exact common_grain(const Graph& graph, const Exact& least) {
  Exact grain;
  for (const Graph::Edge& edge : graph.edges) {
    for (Exact other = edge.weight; !other.is_zero();) {
      if (other < least) return {};
      if (!grain.is_zero()) other -= grain * (other / grain).floor();
      if (!other.is_zero()) std::swap(grain, other);
    }
  }
  return grain < least ? Exact() : grain;
}

}  // namespace

Exact exact_of(Units units) {
  return Exact(static_cast<std::int64_t>(units / kHalfRange)) * kHalfRange +
         static_cast<std::int64_t>(units % kHalfRange);
}

Network::Network(const Graph& graph)
    : terminals(graph.terminals.size()), vertices(graph.names.size()), vertex_of(vertices) {
  if (terminals < 2) throw InputError("a multiway cut needs at least two terminals");
  Exact heaviest;
  for (const Graph::Edge& edge : graph.edges) {
    if (edge.from >= vertices || edge.to >= vertices) throw InputError("an edge ends at a vertex that does not exist");
    if (edge.weight.sign() < 0 || edge.weight.radicand() != 0) throw InputError("a weight is negative or not rational");
    heaviest = std::max(heaviest, edge.weight);
  }
  // All weights together stay below 2^108 units. A grain is many units, so that flows can be fractions of it.
  constexpr std::int64_t kUnitsPerGrain = std::int64_t{720720} << 12;
  const Exact finest = heaviest.is_zero() ? Exact(1) : heaviest * graph.edges.size() / Exact(2).pow(108);
  grain = common_grain(graph, finest);
  unit = grain.is_zero() ? finest : grain / std::min(Exact(kUnitsPerGrain), (grain / finest).floor());
  for (const Graph::Edge& edge : graph.edges)
    edges.push_back({edge.from, edge.to, units_of((edge.weight / unit).floor())});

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
  merge(image, vertices);
}

Units Network::weight_of(const Labels& labels) const {
  Units total = 0;
  for (const Edge& edge : edges) {
    if (labels[edge.from] != labels[edge.to]) total += edge.weight;
  }
  return total;
}

void Network::merge(const std::vector<std::uint32_t>& image, std::size_t new_vertices) {
  vertices = new_vertices;
  for (std::uint32_t& vertex : vertex_of) vertex = image[vertex];
  for (Edge& edge : edges)
    edge = {std::min(image[edge.from], image[edge.to]), std::max(image[edge.from], image[edge.to]), edge.weight};
  std::sort(edges.begin(), edges.end(),
            [](const Edge& a, const Edge& b) { return std::pair(a.from, a.to) < std::pair(b.from, b.to); });
  std::vector<Edge> merged;
  for (const Edge& edge : edges) {
    if (edge.from == edge.to || edge.weight == 0) continue;
    if (merged.empty() || merged.back().from != edge.from || merged.back().to != edge.to)
      merged.push_back({edge.from, edge.to, 0});
    merged.back().weight += edge.weight;
  }
  edges = std::move(merged);
}

}  // namespace cutdensity
