#include "graphs/minimum_cut.hpp"

// GCC 12 sees uninitialized values inside Boost's edge iterator that are not there.
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>

namespace cutdensity {
namespace {

using FlowTraits = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>;

struct FlowArc {
  Units capacity = 0;
  Units residual = 0;
  FlowTraits::edge_descriptor reverse;
};

using FlowGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, FlowArc>;

}  // namespace

std::vector<bool> source_side(std::size_t vertices, const std::vector<Arc>& arcs, std::uint32_t source,
                              std::uint32_t sink) {
  FlowGraph graph(vertices);
  for (const Arc& arc : arcs) {
    if (arc.from == arc.to) continue;
    const auto forward = boost::add_edge(arc.from, arc.to, graph).first;
    const auto backward = boost::add_edge(arc.to, arc.from, graph).first;
    graph[forward] = {arc.forward, 0, backward};
    graph[backward] = {arc.backward, 0, forward};
  }
  boost::boykov_kolmogorov_max_flow(graph, get(&FlowArc::capacity, graph), get(&FlowArc::residual, graph),
                                    get(&FlowArc::reverse, graph), get(boost::vertex_index, graph), source, sink);

  // Everything that cannot reach the sink any more.
  std::vector<bool> side(vertices, true);
  side[sink] = false;
  for (std::vector<std::size_t> open = {sink}; !open.empty();) {
    const std::size_t vertex = open.back();
    open.pop_back();
    for (const auto& arc : boost::make_iterator_range(out_edges(vertex, graph))) {
      const std::size_t other = target(arc, graph);
      if (!side[other] || graph[graph[arc].reverse].residual == 0) continue;
      side[other] = false;
      open.push_back(other);
    }
  }
  if (!side[source]) throw std::logic_error("the flow is not a maximum");
  return side;
}

}  // namespace cutdensity
