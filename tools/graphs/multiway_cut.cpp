#include "tools/graphs/multiway_cut.hpp"

#include <mutex>
#include <numeric>

#include "tools/graphs/contraction.hpp"
#include "tools/graphs/local_search.hpp"
#include "tools/graphs/relaxation.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostUnknowns = 10'000'000;
constexpr std::size_t kMostSteps = 250'000;  // Of the gradient method.
// Clp takes well under a second with this few flows, and about ten seconds with that many.
constexpr std::size_t kQuickForClp = 5'000;
constexpr std::size_t kBearableForClp = 40'000;

/// What must follow the stop, to turn work into a result, gets this much more time.
Control with_grace(Control control) {
  if (control.deadline) *control.deadline += std::chrono::milliseconds(600);
  control.cancel = nullptr;
  return control;
}

/// Weights are in units throughout.
class Solver {
 public:
  Solver(const Graph& graph, const Mixture& mixture, const SolveOptions& options, const Control& control)
      : mixture_(mixture), options_(options), control_(control), network_(graph, with_grace(control)) {}

  MultiwayCut solve() {
    mixture_.require_finishes(Terminals(static_cast<std::int64_t>(network_.terminals)));
    offer(greedy_labels(network_));
    contract();
    if (!is_tight() && !control_.should_stop()) relax();

    MultiwayCut cut = {labels_, exact_of(weight_) * network_.grain, bound_ * network_.grain, is_optimal()};
    if (cut.weight < cut.lower_bound) throw std::logic_error("a cut lies below the lower bound");
    cut.relaxation_gap = gap();
    cut.relaxation_solved = is_optimal() || is_solved();
    cut.contracted_vertices = network_.vertices;
    return cut;
  }

 private:
  [[nodiscard]] bool is_tight() const { return exact_of(weight_) == bound_; }
  /// Every cut weighs a whole number of units.
  [[nodiscard]] bool is_optimal() const { return exact_of(weight_) - bound_ < 1; }
  [[nodiscard]] std::optional<Exact> gap() const {
    if (is_tight()) return Exact();
    return bound_.is_zero() ? std::nullopt : std::optional(relaxed_value() / bound_ - 1);
  }
  [[nodiscard]] Exact relaxed_value() const { return std::min(value_.value_or(exact_of(weight_)), exact_of(weight_)); }
  [[nodiscard]] bool is_solved() const { return gap().value_or(1) <= power_of_ten(-4); }
  /// Whether the relaxation's optimum may still be high enough to prove this cut optimal.
  [[nodiscard]] bool may_prove_optimal() const { return exact_of(weight_) - relaxed_value() < 1; }

  /// The best cut is kept for the graph's own vertices, so it outlasts every contraction.
  void offer(const Labels& labels) {
    const Units weight = network_.weight_of(labels);
    if (!labels_.empty() && weight >= weight_) return;
    weight_ = weight;
    labels_.clear();
    for (const std::uint32_t vertex : network_.vertex_of) labels_.push_back(labels[vertex]);
  }

  void contract_while_it_pays() {
    for (int idle = 0; idle < 4 && !control_.should_stop();) {
      const std::size_t gone = contract_heavy_edges(network_, weight_);
      if (gone == 0) return;
      idle += 50 * gone < network_.vertices && network_.vertices > 5000 ? 1 : 0;
      if (!control_.should_stop()) offer(greedy_labels(network_));
    }
  }

  void contract() {
    contract_while_it_pays();
    bound_ = exact_of(contract_isolating_cuts(network_, control_)) / 2;
    offer(isolating_labels(network_));
    contract_while_it_pays();
    if (network_.edges.empty()) offer(isolating_labels(network_));
    bound_ = std::max(bound_, exact_of(network_.fixed));
  }

  /// Ties go to the earliest round, so the result does not depend on the threads.
  void round(const Relaxation& relaxation, const Rounder& rounder, const VertexMover& mover, std::size_t rounds) {
    const Embedding points = relaxation.embedding();
    std::optional<std::pair<Units, std::size_t>> best;
    Labels best_labels;
    std::mutex guard;
    try {
      parallel_for(rounds, control_, [&](std::size_t round, std::size_t) {
        control_.throw_if_stopped();
        Random random(options_.seed, round);
        Labels labels = rounder.round(points, random, control_);
        labels.insert(labels.begin(), network_.terminals, 0);
        std::iota(labels.begin(), labels.begin() + static_cast<std::ptrdiff_t>(network_.terminals), 0);
        const Labels plain = labels;
        mover.improve(labels, control_);
        if (network_.weight_of(plain) < network_.weight_of(labels)) labels = plain;
        const std::pair<Units, std::size_t> found = {network_.weight_of(labels), round};
        const std::lock_guard<std::mutex> lock(guard);
        if (best && *best < found) return;
        best = found;
        best_labels = std::move(labels);
      });
    } catch (const Interrupted&) {
      if (!best) return;  // The rounds that finished are kept.
    }
    offer(best_labels);
    if (!is_optimal()) expand_terminals(network_, best_labels, control_);
    offer(best_labels);
  }

  void prove(const Relaxation& relaxation) {
    try {
      bound_ = std::max(bound_, relaxation.proved_bound(with_grace(control_)));
      value_ = std::min(relaxed_value(), relaxation.proved_value(with_grace(control_)));
    } catch (const Interrupted&) {
      return;  // The earlier bounds stand.
    }
  }

  void relax() {
    const std::size_t k = network_.terminals;
    const auto links = static_cast<std::size_t>(std::count_if(
        network_.edges.begin(), network_.edges.end(), [k](const Network::Edge& edge) { return edge.from >= k; }));
    const bool is_small = links * k <= kQuickForClp && network_.vertices * k <= 4 * kQuickForClp;
    if (is_optimal() && !is_small) return;
    if ((links + network_.vertices - k) * k > kMostUnknowns) {
      throw InputError(
          "after contraction, " + std::to_string(network_.vertices - k) + " vertices and " + std::to_string(links) +
          " edges between them are left; their number times the terminals is past the limit of 10,000,000");
    }
    // Each stage leaves time for the next, so that a time limit still gives a rounded cut.
    const auto share = [this](double part) {
      return control_.deadline ? control_.within(part * control_.seconds_left()) : control_;
    };
    Relaxation relaxation(network_);
    const Rounder rounder(mixture_);
    const VertexMover mover(network_);
    bool is_rounded = false;
    std::size_t last_step = is_small ? 4096 : kMostSteps;
    const auto is_enough = [&](double gap, std::size_t steps) {
      prove(relaxation);
      is_rounded = is_solved();
      if (!is_optimal())
        round(relaxation, rounder, mover, is_rounded ? options_.rounds : std::min<std::size_t>(options_.rounds, 8));
      // Once it is solved, only a proof of optimality is worth more steps.
      if (is_solved()) last_step = std::min(last_step, std::max<std::size_t>(4 * steps, 4096));
      return is_optimal() || steps >= last_step || gap < 1e-12 || (is_rounded && !may_prove_optimal());
    };
    approach_optimum(relaxation, is_enough, share(0.7));
    prove(relaxation);
    // A small relaxation is finished even for an optimal cut, as its value is of interest itself.
    if (!is_tight() && (is_small || (!is_optimal() && may_prove_optimal() && links * k <= kBearableForClp))) {
      if (!is_rounded && !is_optimal()) round(relaxation, rounder, mover, options_.rounds);
      solve_on_clp(relaxation, share(0.7));
      prove(relaxation);
      is_rounded = false;
    }
    if (!is_rounded && !is_optimal()) round(relaxation, rounder, mover, options_.rounds);
  }

  const Mixture& mixture_;
  const SolveOptions& options_;
  const Control& control_;
  Network network_;
  Labels labels_;
  Units weight_;                ///< Of that cut.
  Exact bound_;                 ///< No cut weighs less.
  std::optional<Exact> value_;  ///< Of a feasible solution of the contracted network's relaxation.
};

}  // namespace

MultiwayCut solve_multiway_cut(const Graph& graph, const Mixture& mixture, const SolveOptions& options,
                               const Control& control) {
  MultiwayCut cut = Solver(graph, mixture, options, control).solve();
  for (std::size_t i = 0; i < graph.terminals.size(); ++i) {
    if (cut.labels[graph.terminals[i]] != i) throw std::logic_error("a terminal lost its own label");
  }
  Exact weight;
  for (const Graph::Edge& edge : graph.edges) {
    if (cut.labels[edge.from] != cut.labels[edge.to]) weight += edge.weight;
  }
  if (weight != cut.weight) throw std::logic_error("a cut's weight changed with contraction");
  return cut;
}

}  // namespace cutdensity
