#pragma once

#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {

/// Lets a proof run on other processes, or outlive its own. A proof trusts its host.
class ProofHost {
 public:
  virtual ~ProofHost() = default;

  /// The outcomes that `local` would give.
  virtual std::vector<TaskOutcome> run(const Mixture& /*mixture*/, const Batch& batch, BatchWorker& local) {
    return local.run(batch);
  }
  /// What an earlier run of the same proof noted for the plan with this number.
  virtual std::optional<Progress> noted(std::size_t /*plan*/) { return std::nullopt; }
  /// Called after each round, and once more when the plan is left.
  virtual void note(std::size_t /*plan*/, const Progress& /*progress*/, bool /*is_last*/) {}
};

}  // namespace cutdensity
