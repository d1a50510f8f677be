#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace cutdensity {

/// How a caller steers long work. None of it changes the result of work that finishes.
struct Control {
  using Clock = std::chrono::steady_clock;

  std::optional<Clock::time_point> deadline;
  const std::atomic<bool>* cancel = nullptr;         ///< Set it from any thread to stop the work.
  std::function<void(const std::string&)> progress;  ///< Gets one line at a time, on the calling thread.
  int threads = 0;                                   ///< 0 takes all that the process may use.

  [[nodiscard]] bool cancelled() const { return cancel != nullptr && cancel->load(); }
  [[nodiscard]] bool should_stop() const { return cancelled() || (deadline && Clock::now() >= *deadline); }
  void throw_if_stopped() const;
  void report(const std::string& line) const;
  [[nodiscard]] int thread_count() const;
  /// Infinite without a deadline.
  [[nodiscard]] double seconds_left() const;
  /// A copy that also stops `seconds` from now.
  [[nodiscard]] Control within(double seconds) const;
  /// A copy with one thread if the work is `small`: starting the others can take milliseconds.
  [[nodiscard]] Control alone_if(bool small) const;
};

/// Calls body(index, worker) for every index below `count`, with worker < control.thread_count().
/// Each worker's floating-point mode is checked first. The first exception thrown is rethrown here.
void parallel_for(std::size_t count, const Control& control, const std::function<void(std::size_t, std::size_t)>& body);

/// Throws MachineError unless this thread rounds to nearest and keeps subnormal numbers.
void require_safe_floating_point();

}  // namespace cutdensity
