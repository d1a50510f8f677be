#include "io/checkpoint/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include "base/text/files.hpp"
#include "io/checkpoint/proof_bytes.hpp"
#include "io/output_file.hpp"
#include "io/result_json.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMaxCheckpointMib = 2048;

std::string checksum_of(std::string_view bytes) {
  const auto* data = reinterpret_cast<const Bytef*>(bytes.data());
  return fmt::format("\n{:08x}{:08x}\n", crc32_z(0, data, bytes.size()), adler32_z(1, data, bytes.size()));
}

std::string question_of(const VerifyOptions& options) {
  const auto text = [](const std::optional<Exact>& x) { return x ? x->canonical() : "none"; };
  return fmt::format("claim {}, tolerance {}, terminals {}", text(options.claim), text(options.tolerance),
                     options.terminals.text());
}

/// Progress is saved by the number of its plan, so the numbers must mean the same plans.
std::string plans_of(const Mixture& mixture, const VerifyOptions& options) {
  std::string text = "plans";
  for (const Attempt& attempt : attempts_for(mixture, {options.claim, options.tolerance, options.terminals})) {
    const Plan& plan = attempt.plan;
    text += fmt::format(" ({}, {}, {}, {})", plan.terminals.text(), plan.alpha.canonical(), plan.lump, plan.most_cells);
  }
  return text;
}

}  // namespace

Checkpoint::Checkpoint(std::string path, const Mixture& mixture, const VerifyOptions& options)
    : path_(std::move(path)),
      inner_(options.host),
      head_{"cutdensity checkpoint\n", bytes_signature() + "\n", question_of(options) + "\n",
            mixture_json(mixture).dump() + "\n", plans_of(mixture, options) + "\n"} {
  if (is_stream(path_)) throw InputError(path_ + ": a checkpoint must be a regular file");
  require_writable(path_);
  if (holds_data(path_)) read();
}

void Checkpoint::read() {
  const std::string bytes = read_file(path_, kMaxCheckpointMib);
  const auto require = [this](bool holds, const std::string& cause) {
    if (!holds) throw InputError(path_ + ": " + cause + "; remove it or name another file");
  };
  require(bytes.starts_with(head_[0]), "this file is no checkpoint");
  std::string_view left(bytes.data(), bytes.size() - checksum_of("").size());
  require(bytes.ends_with(checksum_of(left)), "the checkpoint is damaged");
  const std::array<const char*, 5> subjects = {"program", "version of the program",
                                               "claim, tolerance or number of terminals", "mixture",
                                               "version of the program"};
  for (std::size_t line = 0; line < head_.size(); ++line) {
    require(left.starts_with(head_[line]), std::string("the checkpoint is for another ") + subjects.at(line));
    left.remove_prefix(head_[line].size());
  }
  plans_ = progress_from(left);
}

std::vector<TaskOutcome> Checkpoint::run(const Mixture& mixture, const Batch& batch, BatchWorker& local) {
  return inner_ != nullptr ? inner_->run(mixture, batch, local) : local.run(batch);
}

// Progress without a round is that of a plan that was never begun.
std::optional<Progress> Checkpoint::noted(std::size_t plan) {
  if (plan >= plans_.size() || plans_[plan].rounds == 0) return std::nullopt;
  resumed_ = true;
  return plans_[plan];
}

// A kill loses at most a fifth of this run, or half a minute. Saving takes at most a twentieth of the time.
void Checkpoint::note(std::size_t plan, const Progress& progress, bool is_last) {
  const auto now = Control::Clock::now();
  if (!is_last && now < next_save_) return;
  plans_.resize(std::max(plans_.size(), plan + 1));
  plans_[plan] = progress;
  const std::string bytes = head_[0] + head_[1] + head_[2] + head_[3] + head_[4] + bytes_of(plans_);
  write_file(path_, bytes + checksum_of(bytes));
  const Control::Clock::duration longest = std::chrono::seconds(30);
  next_save_ = now + std::max(std::min((now - start_) / 4, longest), 20 * (Control::Clock::now() - now));
}

}  // namespace cutdensity
