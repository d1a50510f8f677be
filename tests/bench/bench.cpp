// Times whole processes against the plain loop, and prints the tables of docs/benchmarks.md.
// The arguments choose among the sections grid, adaptive, many, records, growth, cluster and solve. It exits with 1 if
// a target is missed.

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "base/support/vector_path.hpp"
#include "base/text/files.hpp"
#include "tests/bench/inputs.hpp"
#include "tests/bench/measure.hpp"
#include "tests/bench/scaling.hpp"

namespace cutdensity::bench {
namespace {

class Benchmark {
 public:
  Benchmark() : baseline_(measure(CUTDENSITY_BINARY_DIR "/cutdensity-plain-loop", "").seconds) {
    fmt::print("The plain loop takes {:.2f} s on {} threads.\n", baseline_, Control().thread_count());
  }

  void grid() {
    heading("Grid");
    const std::string verify = "verify 1.2965 --method grid";
    row(verify, 1.0 / 60, 64);
    for (const VectorPath path : available_vector_paths()) {
      row(fmt::format("{} --vector {} --threads 1", verify, name_of(path)));
      row(fmt::format("{} --vector {} --threads 2", verify, name_of(path)), 1.0 / 40, 64);
    }
    for (const int bits : {14, 18}) row(fmt::format("{} --grid-bits {}", verify, bits));
  }

  void adaptive() {
    heading("Adaptive");
    row("verify 1.2965 --method adaptive --tolerance 1e-9", 1.0 / 300, 256);
    row("verify " + write_case("mixture-149") + " --claim 1.2758", 1.0 / 8, 256);
    row("verify " + write_case("four-terminals") + " --claim 1.1460", 1.0 / 2, 256);
    row("verify " + write_case("mixture-187") + " --claim 1.2747", 1, 256);
    row("verify " + write_case("staged-49") + " --claim 1.2702", 1.0 / 8, 256);
    row("verify " + write_case("positional-k4") + " --claim 1.1391", 1.0 / 4, 256);
    row("verify " + write_case("staged-fine") + " --claim 1.2629", 2, 256);
    row("verify " + write_case("staged-k10") + " --claim 1.2183", 2, 256);
    row("verify " + write_case("formula-paper"), 1.0 / 50, 64);
  }

  void many() {
    heading("Many terminals");
    for (const char* name : {"descending-k12", "kt-step-any", "positional-k11", "single-small-any", "single-small-k12"})
      row("verify " + write_case(std::string("many-") + name) + " --tolerance 1e-3", 1, 256);
    for (const int k : {100, 10'000, 1'000'000})
      row(fmt::format("verify many-descending-k12.json --tolerance 1e-3 --terminals {}", k));

    constexpr std::size_t kMixtures = 100;
    constexpr std::size_t kLeastDone = 95;
    std::vector<double> seconds;
    for (std::uint64_t seed = 0; seed < kMixtures; ++seed) {
      const Measurement run = measure_once(
          CUTDENSITY_BINARY_DIR "/cutdensity",
          fmt::format("verify {} --tolerance 1e-3 --time-limit {:.3f}", write_small_mixture(seed), 5 * baseline_));
      if (run.succeeded && run.megabytes <= 256) seconds.push_back(run.seconds);
    }
    std::sort(seconds.begin(), seconds.end());
    met_ = met_ && seconds.size() >= kLeastDone;
    fmt::print(
        "\nOf {} random mixtures, {} reach the tolerance within 5 times the plain loop and 256 MB; the target is {}.\n",
        kMixtures, seconds.size(), kLeastDone);
    if (!seconds.empty())
      fmt::print("The median takes {:.2g} s, and the slowest {:.2g} s.\n", seconds[seconds.size() / 2], seconds.back());
  }

  void records() {
    heading("Records");
    for (const char* record : {"short", "five-types", "any", "k3", "k4", "k5", "k6", "k7"})
      row(std::string("verify records/") + record);
    row("verify records/k8", 10, 256);
    row("explain records/any");
  }

  void cluster() {
    fmt::print(
        "\n### Past one machine\n\n| proof | rounds | tasks | serial share | MB sent | estimated gain on 64 cores | on "
        "1,024 |\n"
        "|---|--:|--:|--:|--:|--:|--:|\n");
    for (const char* record : {"records/any", "records/k10"}) {
      const Scaling scaling = measure_scaling(record);
      fmt::print("| `{}` | {} | {} | {:.2g}% | {:.3g} | {:.0f} | {:.0f} |\n", record, scaling.rounds.size(),
                 scaling.tasks(), 100 * scaling.serial_seconds / scaling.seconds_on(1), scaling.bytes / 1e6,
                 scaling.seconds_on(1) / scaling.seconds_on(64), scaling.seconds_on(1) / scaling.seconds_on(1024));
    }
  }

  void growth() {
    heading("Growth of the adaptive method");
    for (const auto& [copies, parts] : {std::pair{1, 1}, {10, 1}, {1, 2}, {1, 4}})
      row("verify " + write_grown("mixture-149", copies, parts) + " --claim 1.2760");
    const std::string verify = "verify " + write_case("mixture-149");
    for (int k = 3; k <= 8; ++k) row(fmt::format("{} --terminals {}", verify, k));
    for (const int digits : {3, 6, 9}) row(fmt::format("{} --tolerance 1e-{}", verify, digits));
    for (const int threads : {1, 2}) row(fmt::format("verify records/five-types --threads {}", threads));
  }

  void solve() {
    heading("Solve");
    const std::string terminals = " --terminals 0,1,2,3,4,5,6,7,8,9";
    row("solve " + write_graph(1000) + terminals, 10, 1024);
    row("solve " + write_graph(10'000) + terminals, 12, 256);
    met_ = met_ && read_file("output.txt", 1).find("not finished") == std::string::npos;
    row("solve " + write_hub(60'000) + " --terminals 0,1,2 --time-limit 2");
  }

  [[nodiscard]] bool met() const { return met_; }

 private:
  static void heading(const char* title) {
    fmt::print("\n### {}\n\n| run | seconds | share of the plain loop | MB | target |\n|---|--:|--:|--:|---|\n", title);
  }

  static std::string share_text(double share) {
    if (share < 0.01) return fmt::format("1/{:.0f}", 1 / share);
    return share < 0.995 ? fmt::format("1/{:.3g}", 1 / share) : fmt::format("{:.3g}", share);
  }

  void row(const std::string& arguments, double most_share = 0, double most_megabytes = 0) {
    const Measurement run = measure(CUTDENSITY_BINARY_DIR "/cutdensity", arguments);
    const double share = run.seconds / baseline_;
    std::string target;
    if (most_share > 0) {
      const bool met = share <= most_share && run.megabytes <= most_megabytes;
      target = fmt::format("{}, {} MB: {}", share_text(most_share), most_megabytes, met ? "met" : "MISSED");
      met_ = met_ && met;
    }
    fmt::print("| `{}` | {:.3g} | {} | {:.0f} | {} |\n", arguments, run.seconds, share_text(share), run.megabytes,
               target);
    static_cast<void>(std::fflush(stdout));
  }

  double baseline_;
  bool met_ = true;
};

}  // namespace
}  // namespace cutdensity::bench

int main(int count, char** words) try {
  using cutdensity::bench::Benchmark;
  const std::vector<std::pair<std::string, void (Benchmark::*)()>> sections = {
      {"grid", &Benchmark::grid},       {"adaptive", &Benchmark::adaptive}, {"many", &Benchmark::many},
      {"records", &Benchmark::records}, {"growth", &Benchmark::growth},     {"cluster", &Benchmark::cluster},
      {"solve", &Benchmark::solve}};
  const std::set<std::string> chosen(words + 1, words + count);
  std::set<std::string> unknown = chosen;
  for (const auto& section : sections) unknown.erase(section.first);
  if (!unknown.empty())
    throw std::runtime_error("the sections are grid, adaptive, many, records, growth, cluster and solve");
  std::filesystem::create_directories(CUTDENSITY_BINARY_DIR "/bench/inputs");
  std::filesystem::current_path(CUTDENSITY_BINARY_DIR "/bench/inputs");
  Benchmark benchmark;
  for (const auto& [name, section] : sections) {
    if (chosen.empty() || chosen.contains(name)) (benchmark.*section)();
  }
  return benchmark.met() ? 0 : 1;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "cutdensity-bench: %s\n", error.what()));
  return 2;
}
