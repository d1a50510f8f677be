// The adaptive method: branch and bound with Taylor models, for any mixture whose schemes finish.
#pragma once

#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {

class CountingProof;

/// A proof in the making. The steering makes attempts, and the lowest bound of any attempt stands.
class AdaptiveProof {
 public:
  /// Runs rounds for as long as it likes, and returns remarks for the reader of the result.
  using Driver = std::function<std::vector<std::string>(BranchAndBound&)>;

  AdaptiveProof(const Workplace& workplace, const Goal& goal, ProofHost& host)
      : workplace_(workplace), goal_(goal), host_(host), witnesses_(workplace.mixture, goal.terminals) {}

  /// Has `drive` work on a branch and bound that follows the plan. A plan that would bound something other than the
  /// goal's density is ignored. Throws Interrupted if it is stopped before the first round.
  void attempt(const Plan& plan, const Driver& drive);
  /// The same with the counting method, whose integrals get this accuracy. For a mixture that it cannot
  /// take, it notes the cause.
  void count(double accuracy, const std::function<std::vector<std::string>(CountingProof&)>& drive);

  [[nodiscard]] Findings findings() const;
  [[nodiscard]] Witnesses& witnesses() { return witnesses_; }
  [[nodiscard]] const Workplace& workplace() const { return workplace_; }
  [[nodiscard]] const Goal& goal() const { return goal_; }

 private:
  const Workplace& workplace_;
  const Goal& goal_;
  ProofHost& host_;
  Witnesses witnesses_;
  Findings bounds_;
};

Findings run_adaptive_method(const Workplace& workplace, const Goal& goal, ProofHost& host);

}  // namespace cutdensity
