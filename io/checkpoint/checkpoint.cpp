#include "io/checkpoint/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include "base/text/files.hpp"
#include "base/text/text.hpp"
#include "io/checkpoint/format_one.hpp"
#include "io/output_file.hpp"
#include "io/result_json.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMaxCheckpointMib = 2048;
constexpr std::string_view kFirstLine = "cutdensity checkpoint";
constexpr std::string_view kFormatLine = "format 2";

/// It finds damage, not forgery.
std::string checksum_of(std::string_view bytes) {
  const auto* data = reinterpret_cast<const Bytef*>(bytes.data());
  return fmt::format("\n{:08x}{:08x}\n", crc32_z(0, data, bytes.size()), adler32_z(1, data, bytes.size()));
}

std::string question_of(const VerifyOptions& options) {
  const auto text = [](const std::optional<Exact>& x) { return x ? x->canonical() : "none"; };
  return fmt::format("claim {}, tolerance {}, terminals {}", text(options.claim), text(options.tolerance),
                     options.terminals.text());
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

bool is_region_of(const Reduction& reduction, const Region& region) {
  const auto is_cell = [&](std::uint32_t cell) { return cell < reduction.cell_count(); };
  return region.coordinates >= (reduction.keeps_all() ? reduction.most_coordinates : 2) &&
         region.coordinates <= reduction.most_coordinates && region.above[1] <= region.above[0] &&
         region.above[0] <= region.coordinates - 2 && std::all_of(region.cells.begin(), region.cells.end(), is_cell);
}

/// Whether the proof can work on it without leaving its tables.
bool fits(const Reduction& reduction, const Progress& progress) {
  const auto is_task = [&](const Task& task) {
    bool valid = is_region_of(reduction, task.region);
    for (std::size_t l = 0; l < kMaxVariables; ++l)
      valid = valid && -1 <= task.box.lower[l] && task.box.lower[l] <= task.box.upper[l] && task.box.upper[l] <= 1;
    return valid;
  };
  return std::all_of(progress.waiting.begin(), progress.waiting.end(), is_task) &&
         std::all_of(progress.overflow.begin(), progress.overflow.end(), is_task) &&
         (!progress.next_region || is_region_of(reduction, *progress.next_region)) &&
         (progress.best.value == -kInfinity || is_region_of(reduction, progress.best.region));
}

}  // namespace

Checkpoint::Checkpoint(std::string path, const Mixture& mixture, const VerifyOptions& options)
    : path_(std::move(path)),
      inner_(options.host),
      question_(question_of(options)),
      mixture_(mixture_json(mixture).dump()) {
  if (is_stream(path_)) throw InputError(path_ + ": a checkpoint must be a regular file");
  require_writable(path_);
  if (holds_data(path_)) read(mixture);
}

void Checkpoint::read(const Mixture& mixture) {
  const std::string bytes = read_file(path_, kMaxCheckpointMib);
  const auto require = [](bool holds, const std::string& cause) {
    if (!holds) throw InputError(cause);
  };
  try {
    require(bytes.starts_with(kFirstLine), "this file is no checkpoint");
    std::string_view left(bytes.data(), bytes.size() - checksum_of("").size());
    require(bytes.ends_with(checksum_of(left)), "the checkpoint is damaged");
    take_line(left);
    const std::string_view format = take_line(left);
    require(format == kFormatLine || format == kFormatOneLine,
            "the checkpoint is for another version of the program: it says " + in_quotes(format));
    require(take_line(left) == question_, "the checkpoint is for another claim, tolerance or number of terminals");
    require(take_line(left) == mixture_, "the checkpoint is for another mixture");
    attempts_ = format == kFormatLine ? attempts_from(left) : attempts_from_format_one(left);
    // Progress without a round is that of an attempt that was never begun.
    std::erase_if(attempts_, [](const SavedAttempt& attempt) { return attempt.progress.rounds == 0; });
    for (const auto& [plan, progress] : attempts_)
      require(plan.is_feasible() && fits(Reduction(mixture, plan), progress), "the checkpoint is damaged");
  } catch (const InputError& error) {
    throw InputError(path_ + ": " + error.what() + "; remove it or name another file");
  }
}

std::optional<Progress> Checkpoint::begin(const BatchWorker& local) {
  if (inner_ != nullptr) inner_->begin(local);
  const Plan& plan = local.tables.reduction;
  const auto place = attempts_.begin() + static_cast<std::ptrdiff_t>(begun_++);
  const auto saved = std::find_if(place, attempts_.end(), [&](const SavedAttempt& old) { return old.plan == plan; });
  if (saved == attempts_.end()) {
    attempts_.insert(place, {plan, {}});
    return std::nullopt;
  }
  std::rotate(place, saved, saved + 1);
  resumed_ = true;
  return place->progress;
}

std::vector<TaskOutcome> Checkpoint::run(const Batch& batch, BatchWorker& local) {
  return inner_ != nullptr ? inner_->run(batch, local) : local.run(batch);
}

// A kill loses at most a fifth of this run, or half a minute. Saving takes at most a twentieth of the time.
void Checkpoint::save(const Progress& progress, bool is_last) {
  const auto now = Control::Clock::now();
  if (!is_last && now < next_save_) return;
  attempts_.at(begun_ - 1).progress = progress;
  const std::string bytes =
      fmt::format("{}\n{}\n{}\n{}\n", kFirstLine, kFormatLine, question_, mixture_) + bytes_of(attempts_);
  write_file(path_, bytes + checksum_of(bytes));
  const Control::Clock::duration longest = std::chrono::seconds(30);
  next_save_ = now + std::max(std::min((now - start_) / 4, longest), 20 * (Control::Clock::now() - now));
}

Verification verify_with_checkpoint(const Mixture& mixture, VerifyOptions options, const std::string& path,
                                    const Control& control) {
  if (options.method == Method::grid || options.method == Method::exact)
    throw InputError("only the adaptive method saves its progress in a checkpoint");
  Checkpoint checkpoint(path, mixture, options);
  options.host = &checkpoint;
  Verification result = verify(mixture, options, control);
  if (checkpoint.was_resumed()) result.notes.emplace_back("Resumed from a checkpoint, which this result trusts.");
  return result;
}

}  // namespace cutdensity
