#include "cli/mpi/cluster.hpp"

#include <mpi.h>

#include "cli/failure.hpp"
#include "io/checkpoint/proof_bytes.hpp"
#include "io/checkpoint/words.hpp"
#include "io/result_json.hpp"
#include "io/version.hpp"

namespace cutdensity {
namespace {

/// The tag of a message.
enum Order : int { kPlan, kBatch, kEnd, kAnswer, kAnswerAndStop };

int process_count() {
  int count = 1;
  MPI_Comm_size(MPI_COMM_WORLD, &count);
  return count;
}

void send(int to, Order order, const std::string& bytes) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, to, order, MPI_COMM_WORLD);
}

std::pair<int, std::string> receive(int from) {
  MPI_Status status;
  MPI_Probe(from, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string bytes(static_cast<std::size_t>(size), '\0');
  MPI_Recv(bytes.data(), size, MPI_BYTE, from, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return {status.MPI_TAG, std::move(bytes)};
}

/// All that another process needs to build the same tables.
std::string plan_message(const BatchWorker& local) {
  WordWriter words;
  words.text(kVersion);
  words.text(bytes_of(local.tables.reduction));
  words.text(mixture_json(local.workplace.mixture).dump());
  words.whole(static_cast<std::uint64_t>(local.workplace.control.threads));
  words.real(local.workplace.control.seconds_left());
  return words.bytes();
}

/// The first process's plan, on another one.
class SharedPlan {
 public:
  explicit SharedPlan(WordReader words) {
    if (words.text() != kVersion) throw MachineError("the processes run different versions of the program");
    const Plan plan = plan_from(words.text());
    const std::string_view mixture = words.text();
    mixture_ = parse_config(mixture, "the mixture", plan.terminals).mixture;
    if (mixture_json(*mixture_).dump() != mixture) throw MachineError("a process has read another mixture");
    control_.threads = static_cast<int>(words.whole());
    worker_.emplace(Workplace{*mixture_, control_}, plan);
    // The tables are built whatever happens, so that a stop needs no answer of its own.
    control_.cancel = cli::console_session().control.cancel;
    control_ = control_.within(words.real());
  }

  std::string run(const std::string& batch) { return bytes_of(worker_.value().run(batch_from(batch))); }
  [[nodiscard]] bool was_cancelled() const { return control_.cancelled(); }

 private:
  std::optional<Mixture> mixture_;
  Control control_;
  std::optional<BatchWorker> worker_;
};

std::vector<TaskOutcome> receive_outcomes(int from) {
  const auto [order, bytes] = receive(from);
  if (order == kAnswerAndStop) cli::request_stop();
  return outcomes_from(bytes);
}

[[noreturn]] void abort_job() {
  cli::report_failure(cli::console_session());
  MPI_Abort(MPI_COMM_WORLD, static_cast<int>(cli::ExitCode::failed));
  std::abort();
}

}  // namespace

// After a failure in these two, messages may be under way, so the job cannot go on.

std::optional<Progress> ClusterHost::begin(const BatchWorker& local) try {
  const std::string message = plan_message(local);
  for (int process = 1; process < process_count(); ++process) send(process, kPlan, message);
  std::string refusal;  // The mixture's canonical form may be past the limits of a config.
  for (int process = 1; process < process_count(); ++process) refusal = std::max(refusal, receive(process).second);
  if (!refusal.empty()) cli::print_message("the first process works alone: " + refusal);
  shared_ = refusal.empty();
  return std::nullopt;
} catch (...) {
  abort_job();
}

std::vector<TaskOutcome> ClusterHost::run(const Batch& batch, BatchWorker& local) try {
  const std::size_t hands = std::min(static_cast<std::size_t>(process_count()), batch.tasks.size());
  if (!shared_ || hands < 2) return local.run(batch);
  std::vector<Batch> parts(hands, {{}, batch.orders});
  for (std::size_t i = 0; i < batch.tasks.size(); ++i) parts[i % hands].tasks.push_back(batch.tasks[i]);
  for (std::size_t hand = 1; hand < hands; ++hand) send(static_cast<int>(hand), kBatch, bytes_of(parts[hand]));

  std::vector<TaskOutcome> outcomes(batch.tasks.size());
  for (std::size_t hand = 0; hand < hands; ++hand) {
    std::vector<TaskOutcome> own = hand == 0 ? local.run(parts[0]) : receive_outcomes(static_cast<int>(hand));
    if (own.size() != parts[hand].tasks.size()) throw MachineError("a process left out some of its tasks");
    for (std::size_t i = 0; i < own.size(); ++i) outcomes[hand + i * hands] = std::move(own[i]);
  }
  return outcomes;
} catch (...) {
  abort_job();
}

void ClusterHost::dismiss() {
  for (int process = 1; process < process_count(); ++process) send(process, kEnd, "");
}

void serve_cluster() try {
  std::optional<SharedPlan> plan;
  for (;;) {
    const auto [order, bytes] = receive(0);
    if (order == kEnd) return;
    std::string answer;
    if (order == kBatch) answer = plan.value().run(bytes);
    try {
      if (order == kPlan) plan.emplace(WordReader(bytes));
    } catch (const InputError& error) {
      answer = error.what();
    }
    send(0, plan && plan->was_cancelled() ? kAnswerAndStop : kAnswer, answer);
  }
} catch (...) {
  abort_job();
}

}  // namespace cutdensity
