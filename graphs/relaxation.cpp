#include "graphs/relaxation.hpp"

#include <numeric>

namespace cutdensity {
namespace {

/// The bound from the flows, once they are rounded to multiples of `step` units and held within their limits.
Units bound_with_step(const Relaxation& relaxation, Units step) {
  const std::size_t k = relaxation.k;
  Units bound = 0;
  std::vector<Units> charges(relaxation.free_vertices * k);
  const double* flow = relaxation.flows.data();
  for (const Network::Edge& edge : relaxation.network.edges) {
    if (edge.from < k) {  // It is cut, unless its other end takes this terminal's label.
      bound += edge.weight;
      if (edge.to >= k) charges[(edge.to - k) * k + edge.from] -= edge.weight;
      continue;
    }
    for (std::size_t i = 0; i < k; ++i, ++flow) {
      const double steps = std::round(*flow * relaxation.scale / static_cast<double>(step));
      const Units y =
          steps > 0
              ? std::min(static_cast<Units>(std::min(steps, 0x1p110 / static_cast<double>(step))) * step, edge.weight)
              : 0;
      charges[(edge.from - k) * k + i] += y;
      charges[(edge.to - k) * k + i] -= y;
    }
  }
  for (std::size_t at = 0; at < charges.size(); at += k) bound += *std::min_element(&charges[at], &charges[at] + k);
  return bound;
}

}  // namespace

Relaxation::Relaxation(const Network& graph)
    : network(graph),
      k(graph.terminals),
      free_vertices(graph.vertices - k),
      base(free_vertices * k),
      x(base.size(), 1 / static_cast<double>(k)) {
  std::vector<Units> weights;
  for (const Network::Edge& edge : network.edges) {
    if (edge.to >= k) weights.push_back(edge.weight);
  }
  std::sort(weights.begin(), weights.end());
  if (!weights.empty())
    scale = std::max(static_cast<double>(weights[weights.size() / 2]), static_cast<double>(weights.back()) * 1e-12);
  for (const Network::Edge& edge : network.edges) {
    const double weight = static_cast<double>(edge.weight) / scale;
    if (edge.from >= k)
      links.push_back({static_cast<std::uint32_t>(edge.from - k), static_cast<std::uint32_t>(edge.to - k), weight});
    for (std::size_t i = 0; edge.from < k && edge.to >= k && i < k; ++i)
      base[(edge.to - k) * k + i] += i == edge.from ? 0 : weight;
  }
  for (const Link& link : links) flows.insert(flows.end(), k, link.weight / 2);
}

std::vector<double> Relaxation::charges(const std::vector<double>& some_flows) const {
  std::vector<double> result = base;
  const double* flow = some_flows.data();
  for (const Link& link : links) {
    for (std::size_t i = 0; i < k; ++i) result[link.from * k + i] += flow[i];
    for (std::size_t i = 0; i < k; ++i) result[link.to * k + i] -= flow[i];
    flow += k;
  }
  return result;
}

double Relaxation::primal_value(const std::vector<double>& some_x) const {
  double value = std::inner_product(base.begin(), base.end(), some_x.begin(), 0.0);
  for (const Link& link : links) {
    for (std::size_t i = 0; i < k; ++i)
      value += link.weight / 2 * std::abs(some_x[link.from * k + i] - some_x[link.to * k + i]);
  }
  return value;
}

double Relaxation::dual_value(const std::vector<double>& some_flows) const {
  const std::vector<double> all = charges(some_flows);
  double value = 0;
  for (std::size_t at = 0; at < all.size(); at += k) value += *std::min_element(&all[at], &all[at] + k);
  return value;
}

// An optimal flow is often a simple fraction of the weights' grain; the coarser rounding then recovers it exactly.
Units Relaxation::proved_bound() const {
  return std::max({Units{0}, bound_with_step(*this, 1), bound_with_step(*this, 4096)});
}

Embedding Relaxation::embedding() const {
  Embedding points = {k, std::vector<double>(k * k)};
  for (std::size_t i = 0; i < k; ++i) points.coordinates[i * k + i] = 1;
  for (std::size_t at = 0; at < x.size(); at += k) {
    const auto cleaned = [&](std::size_t i) { return x[at + i] > 1e-9 ? x[at + i] : 0; };
    double sum = 0;
    for (std::size_t i = 0; i < k; ++i) sum += cleaned(i);
    for (std::size_t i = 0; i < k; ++i)
      points.coordinates.push_back(sum > 0 ? cleaned(i) / sum : 1 / static_cast<double>(k));
  }
  return points;
}

}  // namespace cutdensity
