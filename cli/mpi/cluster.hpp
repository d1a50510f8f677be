// One proof on several processes. The first keeps all of its state, and deals each batch out like cards. Outcomes come
// back to their tasks' places, so the result does not depend on the number of processes.
#pragma once

#include "verifier/adaptive/proof_host.hpp"

namespace cutdensity {

/// For the first process. It waits for every outcome, so a process that dies can only end the job.
class ClusterHost : public ProofHost {
 public:
  std::vector<TaskOutcome> run(const Mixture& mixture, const Batch& batch, BatchWorker& local) override;
  /// Lets the other processes end.
  static void dismiss();

 private:
  std::uint64_t worker_ = 0;  ///< The mark of the local worker whose plan the others were last given,
  bool shared_ = false;       ///< and whether they could take it on.
};

/// For the other processes: runs batches until it is dismissed. A failure ends the job with exit code 4.
void serve_cluster();

}  // namespace cutdensity
