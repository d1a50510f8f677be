#include "tools/graphs/relaxation.hpp"

#include <numeric>

namespace cutdensity {
namespace {

/// The bound is summed in these fractions of a unit. An optimal flow is often a simple fraction of the weights.
constexpr std::int64_t kPartsOfUnit = std::int64_t{720720} << 12;

/// The bound from the flows, once they are rounded to multiples of `step` parts and held within their limits.
Units bound_with_step(const Relaxation& relaxation, std::int64_t step, const Control& control) {
  const std::size_t k = relaxation.k;
  const std::size_t shift = std::max<std::size_t>(msb(relaxation.scale), 100) - 100;
  const double steps_in_one = ratio_of(relaxation.scale * (kPartsOfUnit / step), Units(1) << shift);
  Units bound = relaxation.network.fixed * kPartsOfUnit;
  std::vector<Units> charges(relaxation.free_vertices * k);
  const double* flow = relaxation.flows.data();
  const Relaxation::Link* link = relaxation.links.data();
  for (const Network::Edge& edge : relaxation.network.edges) {
    const Units weight = edge.weight * kPartsOfUnit;
    if (edge.from < k) {  // It is cut, unless its other end takes this terminal's label.
      bound += weight;
      charges[(edge.to - k) * k + edge.from] -= weight;
      continue;
    }
    if (static_cast<std::size_t>(link - relaxation.links.data()) % 64 == 63) control.throw_if_stopped();
    for (std::size_t i = 0; i < k; ++i, ++flow) {
      const double steps = std::round(*flow * steps_in_one);
      if (!(steps > 0)) continue;
      Units y = weight;
      if (*flow < link->weight)
        y = std::min(weight, (steps < 0x1p62 ? Units(static_cast<std::int64_t>(steps)) : Units(steps)) * step << shift);
      charges[(edge.from - k) * k + i] += y;
      charges[(edge.to - k) * k + i] -= y;
    }
    ++link;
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
  std::vector<const Units*> weights;
  for (const Network::Edge& edge : network.edges) weights.push_back(&edge.weight);
  if (!weights.empty()) {
    const auto is_lighter = [](const Units* a, const Units* b) { return *a < *b; };
    const auto median = weights.begin() + std::ssize(weights) / 2;
    std::nth_element(weights.begin(), median, weights.end(), is_lighter);
    scale = std::max(**median, **std::max_element(weights.begin(), weights.end(), is_lighter) >> 40);
  }
  for (const Network::Edge& edge : network.edges) {
    const double weight = ratio_of(edge.weight, scale);
    if (edge.from >= k)
      links.push_back({static_cast<std::uint32_t>(edge.from - k), static_cast<std::uint32_t>(edge.to - k), weight});
    for (std::size_t i = 0; edge.from < k && i < k; ++i) base[(edge.to - k) * k + i] += i == edge.from ? 0 : weight;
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

// The coarser rounding can recover an optimal flow exactly.
Exact Relaxation::proved_bound(const Control& control) const {
  return exact_of(std::max(bound_with_step(*this, 1, control), bound_with_step(*this, 4096, control))) / kPartsOfUnit;
}

Exact Relaxation::proved_value(const Control& control) const {
  const Embedding points = embedding();
  std::vector<std::int64_t> parts(x.size());
  for (std::size_t at = 0; at < parts.size(); at += k) {
    std::int64_t left = kPartsOfUnit;
    for (std::size_t i = at; i < at + k; ++i) {
      const double share = points.coordinates[i];
      parts[i] = share > 0 ? std::min<std::int64_t>(left, std::llround(std::min(share, 1.0) * kPartsOfUnit)) : 0;
      left -= parts[i];
    }
    *std::max_element(&parts[at], &parts[at] + k) += left;
  }
  Units value = network.fixed * kPartsOfUnit;
  control.throw_if_stopped();
  for (const Network::Edge& edge : network.edges) {
    const std::int64_t* to = &parts[(edge.to - k) * k];
    std::int64_t shared = edge.from < k ? to[edge.from] : 0;
    for (std::size_t i = 0; edge.from >= k && i < k; ++i) shared += std::min(to[i], parts[(edge.from - k) * k + i]);
    value += edge.weight * (kPartsOfUnit - shared);
  }
  return exact_of(value) / kPartsOfUnit;
}

Embedding Relaxation::embedding() const {
  Embedding points = {k, {}};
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
