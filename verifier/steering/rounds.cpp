#include "verifier/steering/rounds.hpp"

#include <fmt/format.h>

#include "verifier/steering/counting/counting_rounds.hpp"
#include "verifier/steering/plans.hpp"
#include "verifier/steering/witness_search.hpp"

namespace cutdensity {
namespace {

/// Rounds are small at first, while the best candidate still moves. In a long proof they can keep a cluster busy.
std::vector<Candidate> run_next_round(BranchAndBound& search, SearchOrders orders) {
  constexpr std::size_t kFirstTasks = 8;     // And as many more in each round,
  constexpr std::size_t kUsualTasks = 256;   // up to this,
  constexpr std::size_t kShareOfWork = 64;   // or one for this many models so far,
  constexpr std::size_t kMostTasks = 16384;  // up to this.
  constexpr std::size_t kFewModels = 400;    // With fewer models and curves, a round takes under a millisecond.
  constexpr std::size_t kFewCurves = 16;
  const Progress& progress = search.progress();
  std::size_t curves = 0;
  for (const SchemeLanes::Group& group : search.tables().lanes.groups) curves += group.curves.size();
  orders.one_thread = progress.models < kFewModels && curves < kFewCurves;
  const std::size_t least = std::min(kUsualTasks, kFirstTasks * (progress.rounds + 1));
  return search.run_round(std::clamp(progress.models / kShareOfWork, least, kMostTasks), orders);
}

/// Says where a bound may be above the supremum.
std::vector<std::string> notes_on(const AdaptiveProof& proof, const BranchAndBound& search) {
  const Mixture& mixture = proof.workplace().mixture;
  const Goal& goal = proof.goal();
  const ModelTables& tables = search.tables();
  const Reduction& reduction = tables.reduction;
  std::vector<std::string> notes;
  if (reduction.terminals != goal.terminals) {
    notes.push_back("The upper bound is the one for any number of terminals, which holds for " + goal.terminals.text() +
                    " too.");
  } else if (!reduction.keeps_all() && !goal.terminals.is_any()) {
    notes.push_back(
        fmt::format("Of the {} coordinates, those up to {} were merged, so the upper bound may not be tight.",
                    goal.terminals.text(), reduction.alpha.text()));
  }
  if (reduction.alpha > linear_range(mixture)) {
    notes.push_back("Not every distribution function is linear on [0, " + reduction.alpha.text() +
                    "], so the upper bound is sound but may not be tight.");
  }
  if (mixture.has_formula() && search.upper() == kInfinity && !goal.refuted_by(proof.findings()) &&
      !proof.workplace().control.should_stop())
    notes.emplace_back(
        "No finite bound was found for a formula. It may divide by something that comes near 0, or have a part that "
        "grows with k.");
  if (reduction.is_coarse)
    notes.emplace_back("Runs of pieces were bounded together, so the upper bound may not be tight.");
  if (tables.lanes.unmodelled != 0)
    notes.emplace_back(
        "A scheme that is too steep, or too near a singularity, for floating point was taken at its largest.");
  return notes;
}

class AttemptDriver {
 public:
  AttemptDriver(AdaptiveProof& proof, const Attempt& attempt, BranchAndBound& search)
      : proof_(proof), attempt_(attempt), search_(search), orders_(orders_for(proof.goal())) {}

  void run() {
    while (!search_.finished() && search_.progress().models < attempt_.most_models && is_worth_going_on() &&
           !proof_.workplace().control.should_stop()) {
      orders_.best = search_.progress().best.value;
      run_next_round(search_, orders_);
      report();
    }
    // A shortcut that has failed leaves the witness to the attempt that follows it.
    const bool has_failed = only_proves() && search_.upper() > orders_.claim;
    if (!has_failed || proof_.workplace().control.should_stop()) confirm_best();
  }

 private:
  /// Whether the attempt is of use only if it proves the claim.
  [[nodiscard]] bool only_proves() const { return attempt_.is_shortcut && orders_.claim && !orders_.tolerance; }

  /// Also brings the orders up to date.
  bool is_worth_going_on() {
    constexpr double kGapShare = 1.0 / 16;
    const Progress& progress = search_.progress();
    const bool looks_false = orders_.claim && progress.best.value > *orders_.claim;
    const double settled = *std::max_element(progress.settled.begin(), progress.settled.end());
    if (stays_unbounded(settled)) return false;
    if (attempt_.is_shortcut && (looks_false || (orders_.claim && settled > *orders_.claim))) return false;
    if (!attempt_.is_tight) orders_.reached = settled;
    // Exact values are dear, so the checks get ever rarer.
    if (progress.rounds < next_check_ || only_proves() || (attempt_.is_tight && !looks_false)) return true;
    next_check_ = progress.rounds + 1 + progress.rounds / 2;
    confirm_best();
    Findings known;
    known.witness = proof_.witnesses().best();
    known.upper = finite_bound(search_.upper());
    // There is no use in closing in on a supremum that no true value comes near.
    if (!attempt_.is_tight && known.witness)
      orders_.slack = std::max(0.0, progress.best.value - known.witness->density.approximate()) * kGapShare;
    return !proof_.goal().met_by(known);
  }

  /// Near a formula's pole no box ever gets a bound. Boxes without one go first, so they get all the work until then.
  bool stays_unbounded(double settled) {
    constexpr std::size_t kLeastModels = 20'000;
    constexpr std::size_t kTimesFirstSweep = 20;
    const Progress& progress = search_.progress();
    if (!search_.tables().lanes.has_formula) return false;
    if (progress.next_region) first_sweep_ = progress.models;
    return settled == kInfinity ||
           (progress.models > kLeastModels + kTimesFirstSweep * first_sweep_ && search_.upper() == kInfinity);
  }

  void confirm_best() {
    const Candidate& best = search_.progress().best;
    if (best.value > confirmed_)
      confirm(best, search_.tables().reduction, proof_.goal(), proof_.witnesses(), proof_.workplace().control);
    confirmed_ = best.value;
  }

  void report() {
    constexpr std::chrono::milliseconds kInterval(200);
    const Control& control = proof_.workplace().control;
    if (!control.progress || Control::Clock::now() - last_report_ < kInterval) return;
    last_report_ = Control::Clock::now();
    control.report(fmt::format("{} regions left; supremum between {:.9f} and {:.9f}", search_.boxes_left(),
                               search_.progress().best.value, search_.upper()));
  }

  AdaptiveProof& proof_;
  const Attempt& attempt_;
  BranchAndBound& search_;
  SearchOrders orders_;
  double confirmed_ = -kInfinity;  ///< The value of the last candidate that was given its witnesses.
  std::size_t first_sweep_ = 0;    ///< The models until every region was visited.
  std::size_t next_check_ = 0;     ///< In rounds.
  Control::Clock::time_point last_report_ = Control::Clock::now();
};

}  // namespace

SearchOrders orders_for(const Goal& goal) {
  const Exact huge = power_of_ten(299);  // Still a double.
  SearchOrders orders;
  if (goal.claim) orders.claim = *goal.claim > huge ? 1e299 : std::max(goal.claim->interval().lower(), -1e300);
  if (goal.tolerance) orders.tolerance = std::min(*goal.tolerance, huge).interval().lower();
  return orders;
}

void make_attempts(AdaptiveProof& proof) try {
  const Mixture& mixture = proof.workplace().mixture;
  bool counting_is_done = false;
  for (const Attempt& attempt : attempts_for(mixture, proof.goal())) {
    if (attempt.counting_work) {
      counting_is_done = counting_is_done || make_counting_attempt(proof, *attempt.counting_work);
    } else {
      proof.attempt(attempt.plan, [&](BranchAndBound& search) {
        AttemptDriver(proof, attempt, search).run();
        return notes_on(proof, search);
      });
    }
    if (proof.goal().met_by(proof.findings()) || proof.workplace().control.should_stop()) return;
  }
} catch (const Interrupted&) {
  return;  // The earlier attempts stand.
}

HighPlaces find_high_places(BatchWorker& worker, double level, std::size_t most_models) {
  constexpr double kAccuracy = 1e-8;
  ProofHost alone;
  BranchAndBound search(worker, alone);
  HighPlaces high;
  // The orders name no best candidate, so that each region looks for its own.
  while (!search.finished() && search.progress().models < most_models && !worker.workplace.control.should_stop()) {
    for (const Candidate& candidate : run_next_round(search, {.claim = level, .slack = kAccuracy})) {
      if (candidate.value > level) high.places.push_back(candidate);
    }
  }
  std::stable_sort(high.places.begin(), high.places.end(),
                   [](const Candidate& a, const Candidate& b) { return a.value > b.value; });
  high.models = search.progress().models;
  return high;
}

}  // namespace cutdensity
