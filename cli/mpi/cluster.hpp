// One proof on several processes. The first keeps all of its state, and deals each batch out like cards. Outcomes come
// back to their tasks' places, so the result does not depend on the number of processes.
#pragma once

#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {

/// For the first process. It waits for every outcome, so a process that dies can only end the job.
/// A process that was asked to stop says so with its outcomes, and the first then stops the whole proof.
class ClusterHost : public ProofHost {
 public:
  std::optional<Progress> begin(const BatchWorker& local) override;
  std::vector<TaskOutcome> run(const Batch& batch, BatchWorker& local) override;
  /// Lets the other processes end.
  static void dismiss();

 private:
  bool shared_ = false;  ///< Whether the others could take on the present plan.
};

/// For the other processes: runs batches until it is dismissed. A failure ends the job with exit code 4.
void serve_cluster();

}  // namespace cutdensity
