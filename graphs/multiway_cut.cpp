#include "graphs/multiway_cut.hpp"

#include <mutex>
#include <numeric>

#include "graphs/isolating_cuts.hpp"
#include "graphs/local_search.hpp"
#include "graphs/relaxation.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostUnknowns = 10'000'000;
constexpr double kClosedGap = 1e-9;          // Relative; Clp's own tolerances are wider.
constexpr std::size_t kMostSteps = 20'000;   // Of the gradient method, before Clp takes over.
constexpr std::size_t kQuickForClp = 5'000;  // With this few flows it takes well under a second.

/// The best cut of a network so far.
class CutKeeper {
 public:
  CutKeeper(const Network& network, const Mixture& mixture, const SolveOptions& options)
      : network_(network), options_(options), rounder_(mixture), mover_(network), labels_(network.vertices) {
    std::iota(labels_.begin(), labels_.begin() + static_cast<std::ptrdiff_t>(network.terminals), 0);
    mover_.improve(labels_);
  }

  /// Ties go to the earliest round, so the result does not depend on the threads.
  void round(const Embedding& points, const Control& control) {
    std::pair<Units, std::size_t> best = {network_.weight_of(labels_), 0};
    std::mutex guard;
    try {
      parallel_for(options_.rounds, control, [&](std::size_t round, std::size_t) {
        control.throw_if_stopped();
        Random random(options_.seed, round);
        Labels labels = rounder_.round(points, random, control);
        mover_.improve(labels);
        const std::pair<Units, std::size_t> found = {network_.weight_of(labels), round + 1};
        const std::lock_guard<std::mutex> lock(guard);
        if (found < best) labels_ = std::move(labels);
        best = std::min(best, found);
      });
    } catch (const Interrupted&) {
      return;  // The rounds that finished are kept.
    }
    expand_terminals(network_, labels_, control);
  }

  [[nodiscard]] const Labels& labels() const { return labels_; }

 private:
  const Network& network_;
  const SolveOptions& options_;
  Rounder rounder_;
  VertexMover mover_;
  Labels labels_;
};

void record_cut(const Graph& graph, const Relaxation& relaxation, const Labels& labels, MultiwayCut& cut) {
  const Network& network = relaxation.network;
  cut.labels.clear();
  for (const std::uint32_t vertex : network.vertex_of) cut.labels.push_back(labels[vertex]);
  for (std::size_t i = 0; i < graph.terminals.size(); ++i) {
    if (cut.labels[graph.terminals[i]] != i) throw std::logic_error("a terminal lost its own label");
  }
  cut.weight = 0;
  for (const Graph::Edge& edge : graph.edges) {
    if (cut.labels[edge.from] != cut.labels[edge.to]) cut.weight += edge.weight;
  }
  cut.lower_bound = std::max(cut.lower_bound, exact_of(relaxation.proved_bound()) * network.unit);
  if (cut.weight < cut.lower_bound) throw std::logic_error("a cut lies below the lower bound");
  cut.optimal = cut.weight == cut.lower_bound || cut.weight - cut.lower_bound < network.grain;
}

}  // namespace

MultiwayCut solve_multiway_cut(const Graph& graph, const Mixture& mixture, const SolveOptions& options,
                               const Control& control) {
  if (graph.terminals.size() > kMostGraphTerminals) throw InputError("more than the limit of 1,000 terminals");
  Network network(graph);
  mixture.require_finishes(Terminals(static_cast<std::int64_t>(network.terminals)));
  contract_isolating_cuts(network, control);
  if ((network.edges.size() + network.vertices) * network.terminals >
      kMostUnknowns + network.terminals * network.terminals * network.terminals / 2) {
    throw InputError("after contraction, edges and vertices times terminals is past the limit of 10,000,000");
  }

  // Each stage leaves time for the next, so that a time limit still gives a rounded cut.
  const auto share = [&control](double part) {
    return control.deadline ? control.within(part * control.seconds_left()) : control;
  };
  MultiwayCut cut;
  cut.contracted_vertices = network.vertices;
  Relaxation relaxation(network);
  CutKeeper keeper(network, mixture, options);
  const double gap = approach_optimum(relaxation, kClosedGap, kMostSteps, share(0.7));
  keeper.round(relaxation.embedding(), control);
  record_cut(graph, relaxation, keeper.labels(), cut);
  // Clp could then change only the bound's last digits.
  cut.relaxation_solved = cut.optimal && gap <= kClosedGap && relaxation.flows.size() > kQuickForClp;
  if (cut.relaxation_solved) return cut;
  cut.relaxation_solved = solve_on_clp(relaxation, share(0.8));
  if (cut.relaxation_solved) {
    if (!cut.optimal) keeper.round(relaxation.embedding(), control);
    record_cut(graph, relaxation, keeper.labels(), cut);
  }
  return cut;
}

}  // namespace cutdensity
