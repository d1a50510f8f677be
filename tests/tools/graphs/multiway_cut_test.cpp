#include "tools/graphs/multiway_cut.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

Graph empty_graph(std::size_t vertices, std::uint32_t terminals) {
  Graph graph = {std::vector<std::string>(vertices), {}, {}};
  for (std::uint32_t i = 0; i < terminals; ++i) graph.terminals.push_back(i);
  return graph;
}

/// With loops, parallel edges, zero and fractional weights, and isolated vertices.
Graph random_graph(Random& random, std::uint32_t terminals) {
  Graph graph = empty_graph(terminals + random.below(6), terminals);
  const auto vertex = [&] { return static_cast<std::uint32_t>(random.below(graph.names.size())); };
  for (std::size_t edges = random.below(30); edges > 0; --edges)
    graph.edges.push_back({vertex(), vertex(), Exact(random.below(9)) / (1 + random.below(3))});
  return graph;
}

Exact weight_of_cut(const Graph& graph, const Labels& labels) {
  Exact weight;
  for (const Graph::Edge& edge : graph.edges) weight += labels[edge.from] != labels[edge.to] ? edge.weight : Exact();
  return weight;
}

Exact optimum_by_brute_force(const Graph& graph, Labels labels) {
  if (labels.size() == graph.names.size()) return weight_of_cut(graph, labels);
  labels.push_back(0);
  Exact best = optimum_by_brute_force(graph, labels);
  while (++labels.back() < graph.terminals.size()) best = std::min(best, optimum_by_brute_force(graph, labels));
  return best;
}

Graph freund_karloff_graph(std::uint32_t k) {
  Graph graph = empty_graph(k + k * (k - 1) / 2, k);
  const auto pair = [k](std::uint32_t i, std::uint32_t j) {
    return k + std::max(i, j) * (std::max(i, j) - 1) / 2 + std::min(i, j);
  };
  const Exact outer = 1 / Exact(k - 1).pow(2);
  for (std::uint32_t i = 0; i < k; ++i) {
    for (std::uint32_t j = 0; j < k; ++j) {
      if (j == i) continue;
      graph.edges.push_back({i, pair(i, j), outer});
      for (std::uint32_t l = 0; l < j; ++l) {
        if (l != i) graph.edges.push_back({pair(i, j), pair(i, l), outer * 3 / (2 * k)});
      }
    }
  }
  return graph;
}

}  // namespace

TEST_CASE("The lower bound, the optimum and the cut are in order, and two terminals give a minimum cut") {
  Random random(18);
  const Mixture mixture = sample("records/short").mixture;
  for (std::uint32_t trial = 0; trial < 150; ++trial) {
    CAPTURE(trial);
    const Graph graph = random_graph(random, 2 + trial % 3);
    const MultiwayCut cut = solve_multiway_cut(graph, mixture, {10, trial});
    const Exact optimum = optimum_by_brute_force(graph, graph.terminals);
    REQUIRE(cut.lower_bound <= optimum);
    REQUIRE(optimum <= cut.weight);
    REQUIRE(cut.weight <= cut.lower_bound * number("1.2786"));
    REQUIRE(cut.weight == weight_of_cut(graph, cut.labels));
    REQUIRE(std::equal(graph.terminals.begin(), graph.terminals.end(), cut.labels.begin()));
    if (cut.optimal) REQUIRE(cut.weight == optimum);
    if (graph.terminals.size() == 2) REQUIRE(cut.optimal);
  }
}

TEST_CASE("Weights of very different sizes keep every answer exact") {
  Random random(28);
  const Mixture mixture = sample("records/short").mixture;
  for (std::uint32_t trial = 0; trial < 150; ++trial) {
    CAPTURE(trial);
    Graph graph = random_graph(random, 2 + trial % 3);
    for (Graph::Edge& edge : graph.edges)
      edge.weight *= power_of_ten(std::array{0, 0, 0, 9, 40, 99, -60}.at(random.below(7)));
    const MultiwayCut cut = solve_multiway_cut(graph, mixture, {10, trial});
    const Exact optimum = optimum_by_brute_force(graph, graph.terminals);
    REQUIRE(cut.lower_bound <= optimum);
    REQUIRE(cut.weight == optimum);
    REQUIRE(cut.weight <= cut.lower_bound * number("1.27"));
    if (graph.terminals.size() == 2) REQUIRE(cut.optimal);
  }
}

TEST_CASE("Edges that must not be cut leave the bound of the rest as it is") {
  Graph graph = freund_karloff_graph(4);
  const MultiwayCut plain = solve_multiway_cut(graph, sample("1.2965").mixture);
  for (Graph::Edge& edge : std::vector<Graph::Edge>(graph.edges)) {
    const auto twin = static_cast<std::uint32_t>(graph.names.size());
    graph.names.resize(twin + 2);
    for (const auto& [from, to] : {std::pair{edge.to, twin}, {twin, twin + 1}, {twin + 1, edge.to}})
      graph.edges.push_back({from, to, power_of_ten(40)});
  }
  graph.edges.push_back({0, 1, power_of_ten(70)});
  const MultiwayCut heavy = solve_multiway_cut(graph, sample("1.2965").mixture);
  CHECK(heavy.weight == plain.weight + power_of_ten(70));
  CHECK(heavy.lower_bound == plain.lower_bound + power_of_ten(70));
}

TEST_CASE("A hub with 60,000 neighbours, and thousands of terminals, are solved") {
  for (const std::uint32_t terminals : {3U, 5000U}) {
    Graph graph = empty_graph(60'001, terminals);
    for (std::uint32_t leaf = 0; leaf < 60'000; ++leaf) graph.edges.push_back({leaf, 60'000, 1});
    const MultiwayCut cut = solve_multiway_cut(graph, sample("records/short").mixture);
    CHECK(cut.weight == terminals - 1);
    CHECK(cut.optimal);
  }
}

TEST_CASE("Freund and Karloff's graphs have their known gap") {
  for (std::uint32_t k = 3; k <= 8; ++k) {
    CAPTURE(k);
    const MultiwayCut cut = solve_multiway_cut(freund_karloff_graph(k), sample("1.2965").mixture);
    const Exact relaxation = Exact(7 * k - 6) / (8 * (k - 1));
    CHECK(cut.weight == 1);
    CHECK(cut.lower_bound <= relaxation);
    CHECK(cut.lower_bound > relaxation - power_of_ten(-8));
    CHECK(cut.relaxation_solved);
  }
}

TEST_CASE("A solve that is out of time still gives a cut and a bound") {
  const Graph graph = freund_karloff_graph(6);
  const MultiwayCut cut = solve_multiway_cut(graph, sample("1.2965").mixture, {}, Control().within(0));
  CHECK(cut.weight == weight_of_cut(graph, cut.labels));
  CHECK(cut.lower_bound <= Exact(9, 10));
  CHECK_FALSE(cut.relaxation_solved);
}

}  // namespace cutdensity
