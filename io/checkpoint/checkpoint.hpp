#pragma once

#include "verifier/adaptive/proof_host.hpp"
#include "verifier/verify.hpp"

namespace cutdensity {

/// Keeps the progress of one proof in a file, and resumes from it. The work itself is left to `options.host`.
///
/// The file has a line each for its name, the program, the question, the mixture and the plans; then the progress, and
/// last a checksum. That finds damage, not forgery.
class Checkpoint : public ProofHost {
 public:
  /// Throws InputError if the file holds anything but a sound checkpoint of this very proof.
  Checkpoint(std::string path, const Mixture& mixture, const VerifyOptions& options);

  std::vector<TaskOutcome> run(const Mixture& mixture, const Batch& batch, BatchWorker& local) override;
  std::optional<Progress> noted(std::size_t plan) override;
  void note(std::size_t plan, const Progress& progress, bool is_last) override;

  /// Whether the proof has used progress from the file.
  [[nodiscard]] bool was_resumed() const { return resumed_; }

 private:
  void read();

  std::string path_;
  ProofHost* inner_;
  std::array<std::string, 5> head_;
  std::vector<Progress> plans_;
  bool resumed_ = false;
  Control::Clock::time_point start_ = Control::Clock::now();
  Control::Clock::time_point next_save_ = start_;
};

}  // namespace cutdensity
