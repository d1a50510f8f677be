#include "base/support/processors.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace cutdensity {
namespace {

/// Version 2 has both numbers in one file, and "max" for no limit. Version 1 has two files, and -1.
std::optional<int> quota_in(const std::filesystem::path& group) {
  double time = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> time >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> time;
    if (time > 0) std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (!(time > 0 && period > 0)) return std::nullopt;
  return static_cast<int>(std::min(std::ceil(time / period), 1e6));
}

}  // namespace

std::optional<int> processor_quota(const std::filesystem::path& root) {
  std::optional<int> least;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // ID:CONTROLLERS:PATH
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    const std::string controllers = line.substr(first, second - first);
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    // Every group above limits it too. A container sees its own group as the topmost.
    for (std::filesystem::path path = line.substr(second + 1);; path = path.parent_path()) {
      const std::optional<int> quota = quota_in(root / "sys/fs/cgroup" / controllers / path.relative_path());
      if (quota && (!least || quota < least)) least = quota;
      if (!path.has_relative_path()) break;
    }
  }
  return least;
}

int default_thread_count() {
  static const std::optional<int> quota = std::getenv("OMP_NUM_THREADS") != nullptr ? std::nullopt : processor_quota();
  return std::min(omp_get_max_threads(), quota.value_or(omp_get_max_threads()));
}

int startable_threads(int wanted) {
  // OpenMP keeps a pool for each calling thread, so one trial serves all later teams of that size.
  thread_local int tried = 1;
  thread_local int allowed = 1;
  if (wanted > tried && allowed == tried) {
    std::mutex gate;
    std::vector<std::jthread> trial;
    try {
      const std::lock_guard<std::mutex> closed(gate);
      while (static_cast<int>(trial.size()) < wanted - tried)
        trial.emplace_back([&gate] { const std::lock_guard<std::mutex> passed(gate); });
      allowed = wanted;
    } catch (const std::exception&) {
      allowed += static_cast<int>(trial.size()) / 16;  // The work itself needs most of what is left.
    }
    tried = wanted;
  }
  return std::min(wanted, allowed);
}

}  // namespace cutdensity
