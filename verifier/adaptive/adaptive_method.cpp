#include "verifier/adaptive/adaptive_method.hpp"

#include <fmt/format.h>

#include "verifier/crude_bounds.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity {
namespace {

/// Says where a bound may be above the supremum.
std::vector<std::string> notes_on(const Mixture& mixture, const Goal& goal, const ModelTables& tables) {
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
  if (reduction.is_coarse)
    notes.emplace_back("Runs of pieces were bounded together, so the upper bound may not be tight.");
  if (tables.lanes.unmodelled != 0)
    notes.emplace_back(
        "A scheme that is too steep, or too near a singularity, for floating point was taken at its largest.");
  return notes;
}

void record_bounds(const BranchAndBound& search, const Reduction& reduction, Findings& findings) {
  findings.upper = finite_bound(search.upper());
  if (reduction.keeps_all()) {
    findings.parts.push_back({"all " + reduction.terminals.text() + " coordinates", findings.upper});
    return;
  }
  for (std::size_t variables = 2; variables <= reduction.most_variables; ++variables) {
    findings.parts.push_back({fmt::format("others above {}: {}", reduction.alpha.text(), variables - 2),
                              finite_bound(search.upper(variables))});
  }
}

class AdaptiveRun {
 public:
  AdaptiveRun(const Mixture& mixture, const Goal& goal, VectorPath path, ProofHost& host, const Control& control)
      : mixture_(mixture), goal_(goal), path_(path), host_(host), control_(control), maker_(mixture, goal.terminals) {}

  Findings run(const Attempt& attempt, std::size_t number, const std::optional<Witness>& known) {
    BatchWorker worker(mixture_, attempt.plan, path_, control_);
    const Reduction& reduction = worker.tables.reduction;
    BranchAndBound search(
        reduction, [&](const Batch& batch) { return host_.run(mixture_, batch, worker); }, host_.noted(number));
    const Progress& progress = search.progress();
    Findings findings;
    findings.witness = known;
    Aim aim = aim_for(goal_);
    double confirmed = -kInfinity;
    const auto confirm_best = [&] {
      if (progress.best.value > confirmed) confirm(progress.best, reduction, goal_, maker_, findings);
      confirmed = progress.best.value;
    };

    for (std::size_t next_check = 0; !search.finished() && progress.models < attempt.most_models;) {
      const bool looks_false = aim.claim && progress.best.value > *aim.claim;
      const double settled = *std::max_element(progress.settled.begin(), progress.settled.end());
      if (attempt.is_shortcut && (looks_false || (aim.claim && settled > *aim.claim))) break;
      if (!attempt.is_tight) aim.reached = settled;
      if (progress.rounds >= next_check && (looks_false || !attempt.is_tight)) {
        next_check = progress.rounds + 1 + progress.rounds / 2;
        confirm_best();
        findings.upper = finite_bound(search.upper());
        if (goal_.met_by(findings)) break;
        // There is no use in closing in on a supremum that no true value comes near.
        if (!attempt.is_tight && findings.witness)
          aim.slack = std::max(0.0, progress.best.value - findings.witness->density.approximate()) / 16;
      }
      findings.stopped = control_.should_stop();
      if (findings.stopped) break;
      search.run_round(aim);
      host_.note(number, progress, false);
      report(search);
    }
    host_.note(number, progress, true);
    confirm_best();
    record_bounds(search, reduction, findings);
    findings.notes = notes_on(mixture_, goal_, worker.tables);
    return findings;
  }

 private:
  void report(const BranchAndBound& search) {
    if (!control_.progress || Control::Clock::now() - last_report_ < std::chrono::milliseconds(200)) return;
    last_report_ = Control::Clock::now();
    control_.report(fmt::format("{} regions left; supremum between {:.9f} and {:.9f}", search.boxes_left(),
                                search.progress().best.value, search.upper()));
  }

  const Mixture& mixture_;
  const Goal& goal_;
  VectorPath path_;
  ProofHost& host_;
  const Control& control_;
  WitnessMaker maker_;
  Control::Clock::time_point last_report_ = Control::Clock::now();
};

}  // namespace

Findings run_adaptive_method(const Mixture& mixture, const Goal& goal, VectorPath path, ProofHost& host,
                             const Control& control) {
  AdaptiveRun run(mixture, goal, path, host, control);
  const std::vector<Attempt> attempts = attempts_for(mixture, goal);
  Findings findings;
  for (std::size_t number = 0; number < attempts.size() && !findings.stopped && !goal.met_by(findings); ++number) {
    try {
      findings.merge(run.run(attempts[number], number, findings.witness));
    } catch (const Interrupted&) {
      findings.stopped = true;
    }
  }
  if (!findings.stopped && (!findings.upper || !goal.met_by(findings)))
    findings.merge(crude_findings(mixture, goal.terminals));
  return findings;
}

}  // namespace cutdensity
