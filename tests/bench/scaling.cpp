#include "tests/bench/scaling.hpp"

#include "io/checkpoint/proof_bytes.hpp"
#include "io/config.hpp"
#include "verifier/verify.hpp"

namespace cutdensity::bench {
namespace {

double seconds_since(Control::Clock::time_point start) {
  return std::chrono::duration<double>(Control::Clock::now() - start).count();
}

class TimingHost : public ProofHost {
 public:
  std::vector<TaskOutcome> run(const Batch& batch, BatchWorker& local) override {
    std::vector<TaskOutcome> outcomes;
    std::vector<double>& times = scaling.rounds.emplace_back();
    auto start = Control::Clock::now();
    for (const Task& task : batch.tasks) {
      outcomes.push_back(std::move(local.run({{task}, batch.orders})[0]));
      const auto end = Control::Clock::now();
      scaling.serial_seconds -= times.emplace_back(std::chrono::duration<double>(end - start).count());
      start = end;
    }
    // Each process packs its own outcomes, so that time is shared among the tasks.
    const std::string answer = bytes_of(outcomes);
    const double packing = seconds_since(start);
    for (double& time : times) time += packing / static_cast<double>(times.size());
    scaling.serial_seconds -= packing;
    scaling.bytes += static_cast<double>(bytes_of(batch).size() + answer.size());
    return outcomes_from(answer);
  }

  Scaling scaling;
};

}  // namespace

std::size_t Scaling::tasks() const {
  std::size_t count = 0;
  for (const std::vector<double>& round : rounds) count += round.size();
  return count;
}

double Scaling::seconds_on(std::size_t cores) const {
  double seconds = serial_seconds + (cores > 1 ? bytes / 1e9 : 0);
  for (const std::vector<double>& round : rounds) {
    std::vector<double> loads(std::clamp<std::size_t>(round.size(), 1, cores));
    for (std::size_t i = 0; i < round.size(); ++i) loads[i % loads.size()] += round[i];
    seconds += *std::max_element(loads.begin(), loads.end()) + 4e-6 * static_cast<double>(loads.size() - 1);
  }
  return seconds;
}

Scaling measure_scaling(const std::string& config) {
  const auto start = Control::Clock::now();
  const Config read = load_config(config);
  TimingHost host;
  VerifyOptions options;
  options.claim = read.claim;
  options.terminals = read.terminals;
  options.host = &host;
  if (verify(read.mixture, options, Control().alone_if(true)).verdict != Verdict::certified)
    throw std::runtime_error(config + " was not certified");
  host.scaling.serial_seconds += seconds_since(start);
  return host.scaling;
}

}  // namespace cutdensity::bench
