#pragma once

#include "io/checkpoint/proof_bytes.hpp"

namespace cutdensity {

/// Keeps the progress of one proof in a file, and resumes from it. The work itself is left to `options.host`.
/// docs/checkpoints.md has the format.
///
/// Progress is found by its plan, so a later release may try other plans, or the same ones in another order.
class Checkpoint : public ProofHost {
 public:
  /// Throws InputError if the file holds anything but a sound checkpoint of this very proof.
  Checkpoint(std::string path, const Mixture& mixture, const VerifyOptions& options);

  std::optional<Progress> begin(const BatchWorker& local) override;
  std::vector<TaskOutcome> run(const Batch& batch, BatchWorker& local) override;
  void save(const Progress& progress, bool is_last) override;

  /// Whether the proof has used progress from the file.
  [[nodiscard]] bool was_resumed() const { return resumed_; }

 private:
  void read(const Mixture& mixture);

  std::string path_;
  ProofHost* inner_;
  std::string question_;
  std::string mixture_;
  std::vector<SavedAttempt> attempts_;  ///< This run's in their order, and then the file's that it has not come to.
  std::size_t begun_ = 0;
  bool resumed_ = false;
  Control::Clock::time_point start_ = Control::Clock::now();
  Control::Clock::time_point next_save_ = start_;
};

/// Verifies with the progress kept in this file. The result notes if it trusts the file.
Verification verify_with_checkpoint(const Mixture& mixture, VerifyOptions options, const std::string& path,
                                    const Control& control);

}  // namespace cutdensity
