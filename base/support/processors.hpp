#pragma once

#include <filesystem>
#include <optional>

namespace cutdensity {

/// The processors' worth of time that Linux's control groups allow this process, rounded up, if they set a limit.
/// `root` is where the folders proc and sys are.
std::optional<int> processor_quota(const std::filesystem::path& root = "/");

/// OMP_NUM_THREADS if that is set. Otherwise the processors that the process may run on, within its quota.
int default_thread_count();

/// `wanted`, or fewer if the system cannot start so many threads. OpenMP's runtime would end the process instead.
int startable_threads(int wanted);

}  // namespace cutdensity
