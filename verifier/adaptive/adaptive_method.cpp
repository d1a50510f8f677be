#include "verifier/adaptive/adaptive_method.hpp"

#include <fmt/format.h>

#include "verifier/adaptive/branch_and_bound.hpp"
#include "verifier/crude_bounds.hpp"

namespace cutdensity {
namespace {

/// One reduction to try.
struct Stage {
  Terminals terminals;
  Exact alpha;
  bool tight = true;  ///< Whether its supremum is the one asked for, and not just above it.
  std::size_t most_models = SIZE_MAX;
};

/// Cheap reductions come first. A loose one after the first gets a fixed amount of work, as it may gain nothing.
std::vector<Stage> stages_for(const Mixture& mixture, const Goal& goal) {
  constexpr std::int64_t kQuickTerminals = 6;
  constexpr std::size_t kModelsForLooseStage = 200'000;
  const std::int64_t k = goal.terminals.count();
  const bool enumerable = !enumerable_or_any(goal.terminals).is_any();
  if (enumerable && (k <= kQuickTerminals || !goal.claim)) return {{goal.terminals, 0}};

  const Exact linear = linear_range(mixture);
  std::vector<Stage> stages;
  for (const Exact& alpha : {Exact(1, 3), Exact(1, 5), Exact(1, 7)}) {
    if (linear >= std::min(alpha, Exact(1, 5))) {
      stages.push_back({{}, linear, k == 0});
      break;
    }
    stages.push_back({{}, alpha, false, stages.empty() ? SIZE_MAX : kModelsForLooseStage});
  }
  if (enumerable) stages = {stages.front(), {goal.terminals, 0}};
  return stages;
}

/// The witness is so close to the candidate that it loses little of the margin or the tolerance.
int witness_digits(const Goal& goal, double value) {
  double room = goal.tolerance ? goal.tolerance->approximate() : 1;
  if (goal.claim) room = std::min(room, std::abs(value - goal.claim->approximate()));
  int digits = 9;
  for (double loss = 1e-6; digits < 18 && loss > room; loss /= 10) ++digits;
  return digits;
}

class AdaptiveRun {
 public:
  AdaptiveRun(const Mixture& mixture, const Goal& goal, const Stage& stage, VectorPath path, const Control& control)
      : goal_(goal),
        stage_(stage),
        control_(control),
        maker_(mixture, goal.terminals),
        search_(mixture, stage.terminals, stage.alpha, path, control) {
    if (goal.claim) aim_.claim = std::clamp(goal.claim->interval().lower(), -1e300, 1e300);
    if (goal.claim && *goal.claim > power_of_ten(299)) aim_.claim = 1e299;
    if (goal.tolerance) aim_.tolerance = std::min(*goal.tolerance, power_of_ten(299)).interval().lower();
  }

  Findings run() {
    if (!search_.usable()) {
      findings_.notes.emplace_back(
          "A density is too steep, or a kleinberg-tardos density too near 0, for the adaptive method.");
      return findings_;
    }
    auto last_report = Control::Clock::now();
    for (std::size_t round = 1, next_check = 1; !search_.finished() && search_.models_built() < stage_.most_models;
         ++round) {
      findings_.stopped = control_.should_stop();
      if (findings_.stopped) break;
      search_.run_round(aim_);
      const bool looks_false = aim_.claim && search_.best().value > *aim_.claim;
      if (round >= next_check && (looks_false || !stage_.tight)) {
        next_check = round + 1 + round / 2;
        confirm_best();
        if (goal_.refuted_by(findings_) && !goal_.tolerance) break;
        // There is no use in closing in on a supremum that no true value comes near.
        if (!stage_.tight && findings_.witness)
          aim_.slack = std::max(0.0, search_.best().value - findings_.witness->density.approximate()) / 16;
      }
      if (control_.progress && Control::Clock::now() - last_report > std::chrono::milliseconds(200)) {
        last_report = Control::Clock::now();
        control_.report(fmt::format("{} regions left; supremum between {:.9f} and {:.9f}", search_.boxes_left(),
                                    search_.best().value, search_.upper()));
      }
    }
    confirm_best();
    record_bounds();
    return findings_;
  }

 private:
  /// Evaluates the true density next to the best candidate.
  void confirm_best() {
    const Candidate& best = search_.best();
    if (!(best.value > confirmed_)) return;
    confirmed_ = best.value;
    const SmoothSet set = best.region.as_set(search_.reduction());
    std::vector<Exact> target;
    for (std::size_t l = 0; l < best.region.variables; ++l) {
      target.push_back(set.lower[l] + (set.upper[l] - set.lower[l]) * (1 + Exact::from_double(best.at[l])) / 2);
    }
    // Where the density is steep, the witness has to come closer.
    const int digits = witness_digits(goal_, best.value);
    for (const int closer : {0, 6}) {
      findings_.offer(maker_.near(set, target, digits + closer));
      if (findings_.witness->density >= Exact::from_double(best.value) - power_of_ten(2 - digits)) return;
    }
    // With k terminals the rest is not infinitely fine, so points farther from the boundary may do better.
    for (int coarse = 0; stage_.terminals != goal_.terminals && coarse < digits; ++coarse)
      findings_.offer(maker_.near(set, target, coarse));
  }

  void record_bounds() {
    findings_.upper = finite_bound(search_.upper());
    const Reduction& reduction = search_.reduction();
    if (!reduction.terminals.is_any()) {
      findings_.parts.push_back({"all " + reduction.terminals.text() + " coordinates", findings_.upper});
      return;
    }
    for (std::size_t variables = 2; variables <= reduction.most_variables; ++variables) {
      findings_.parts.push_back({fmt::format("others above {}: {}", reduction.alpha.text(), variables - 2),
                                 finite_bound(search_.upper(variables))});
    }
  }

  const Goal& goal_;
  const Stage& stage_;
  const Control& control_;
  WitnessMaker maker_;
  BranchAndBound search_;
  Aim aim_;
  Findings findings_;
  double confirmed_ = -kInfinity;
};

}  // namespace

Findings run_adaptive_method(const Mixture& mixture, const Goal& goal, VectorPath path, const Control& control) {
  Findings findings;
  Stage last;
  for (const Stage& stage : stages_for(mixture, goal)) {
    try {
      findings.merge(AdaptiveRun(mixture, goal, stage, path, control).run());
    } catch (const Interrupted&) {
      findings.stopped = true;
    }
    last = stage;
    if (findings.stopped || goal.met_by(findings)) break;
  }
  if (!findings.upper && !findings.stopped) findings.merge(crude_findings(mixture, goal.terminals));
  if (last.terminals != goal.terminals) {
    findings.notes.push_back("The upper bound is the one for any number of terminals; " + goal.terminals.text() +
                             " terminals were not enumerated.");
  }
  if (last.terminals.is_any() && last.alpha > linear_range(mixture)) {
    findings.notes.push_back("Not every distribution function is linear on [0, " + last.alpha.text() +
                             "], so the upper bound is sound but may not be tight.");
  }
  return findings;
}

}  // namespace cutdensity
