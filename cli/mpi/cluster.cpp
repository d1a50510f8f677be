#include "cli/mpi/cluster.hpp"

#include <mpi.h>

#include "base/text/expression.hpp"
#include "cli/failure.hpp"
#include "io/checkpoint/proof_bytes.hpp"
#include "io/result_json.hpp"

namespace cutdensity {
namespace {

/// The tag of a message.
enum Order : int { kPlan, kBatch, kEnd, kAnswer };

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
std::string plan_text(const Mixture& mixture, const Plan& plan, int threads) {
  return Json({{"signature", bytes_signature()},
               {"mixture", mixture_json(mixture).dump()},
               {"terminals", plan.terminals.text()},
               {"alpha", plan.alpha.canonical()},
               {"lump", plan.lump},
               {"cells", plan.most_cells},
               {"threads", threads}})
      .dump();
}

/// The first process's plan, on another one.
class SharedPlan {
 public:
  explicit SharedPlan(const Json& given)
      : plan_{parse_terminals(given.at("terminals").get<std::string>()),
              parse_number(given.at("alpha").get<std::string>()), given.at("lump").get<bool>(),
              given.at("cells").get<std::size_t>()},
        mixture_(parse_config(given.at("mixture").get<std::string>(), "the mixture", plan_.terminals).mixture),
        control_{{}, nullptr, {}, given.at("threads").get<int>()},
        worker_(mixture_, plan_, VectorPath::best, control_) {
    if (plan_text(mixture_, plan_, control_.threads) != given.dump())
      throw MachineError("the processes run different versions of the program");
  }

  std::string run(const std::string& batch) { return bytes_of(worker_.run(batch_from(batch))); }

 private:
  Plan plan_;
  Mixture mixture_;
  Control control_;
  BatchWorker worker_;
};

/// Returns false if the mixture's canonical form is past the limits of a config.
bool share_plan(const Mixture& mixture, const BatchWorker& local) {
  const std::string text = plan_text(mixture, local.tables.reduction, local.control().threads);
  for (int process = 1; process < process_count(); ++process) send(process, kPlan, text);
  std::string refusal;
  for (int process = 1; process < process_count(); ++process) refusal = std::max(refusal, receive(process).second);
  if (!refusal.empty()) cli::print_message("the first process works alone: " + refusal);
  return refusal.empty();
}

[[noreturn]] void abort_job() {
  cli::report_failure();
  MPI_Abort(MPI_COMM_WORLD, static_cast<int>(cli::ExitCode::failed));
  std::abort();
}

}  // namespace

// After a failure here, messages may be under way, so the job cannot go on.
std::vector<TaskOutcome> ClusterHost::run(const Mixture& mixture, const Batch& batch, BatchWorker& local) try {
  if (local.mark != worker_ || worker_ == 0) {
    shared_ = share_plan(mixture, local);
    local.mark = ++worker_;
  }
  const std::size_t hands = std::min(static_cast<std::size_t>(process_count()), batch.tasks.size());
  if (!shared_ || hands < 2) return local.run(batch);
  std::vector<Batch> parts(hands, {{}, batch.aim, batch.best, batch.is_small});
  for (std::size_t i = 0; i < batch.tasks.size(); ++i) parts[i % hands].tasks.push_back(batch.tasks[i]);
  for (std::size_t hand = 1; hand < hands; ++hand) send(static_cast<int>(hand), kBatch, bytes_of(parts[hand]));

  std::vector<TaskOutcome> outcomes(batch.tasks.size());
  for (std::size_t hand = 0; hand < hands; ++hand) {
    std::vector<TaskOutcome> own =
        hand == 0 ? local.run(parts[0]) : outcomes_from(receive(static_cast<int>(hand)).second);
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
      if (order == kPlan) plan.emplace(Json::parse(bytes));
    } catch (const InputError& error) {
      answer = error.what();
    }
    send(0, kAnswer, answer);
  }
} catch (...) {
  abort_job();
}

}  // namespace cutdensity
