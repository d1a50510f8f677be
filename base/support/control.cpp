#include "base/support/control.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <limits>
#include <mutex>

#include "base/support/errors.hpp"
#include "base/support/processors.hpp"

namespace cutdensity {

void Control::throw_if_stopped() const {
  if (should_stop()) throw Interrupted();
}

void Control::report(const std::string& line) const {
  if (progress) progress(line);
}

int Control::thread_count() const { return threads > 0 ? threads : default_thread_count(); }

double Control::seconds_left() const {
  if (!deadline) return std::numeric_limits<double>::infinity();
  return std::chrono::duration<double>(*deadline - Clock::now()).count();
}

Control Control::within(double seconds) const {
  constexpr double kLongest = 1e9;  // Keeps the clock's integer count from overflowing.
  const std::chrono::duration<double> span(std::clamp(seconds, 0.0, kLongest));
  const Clock::time_point end = Clock::now() + std::chrono::duration_cast<Clock::duration>(span);
  Control shorter = *this;
  shorter.deadline = deadline ? std::min(*deadline, end) : end;
  return shorter;
}

Control Control::alone_if(bool small) const {
  Control copy = *this;
  if (small) copy.threads = 1;
  return copy;
}

void require_safe_floating_point() {
  // The arithmetic is probed, since fegetround need not see the vector unit's control register.
  const volatile double one = 1;
  const volatile double tiny = 0x1p-60;
  const volatile double least_normal = std::numeric_limits<double>::min();
  const volatile double subnormal = least_normal / 2;
  if (one + tiny != 1 || one - tiny != 1) throw MachineError("unsafe floating-point mode: not rounding to nearest");
  if (subnormal * 0x1p100 != 0x1p-923) throw MachineError("unsafe floating-point mode: subnormals are flushed to zero");
}

void parallel_for(std::size_t count, const Control& control,
                  const std::function<void(std::size_t, std::size_t)>& body) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  std::mutex guard;
#pragma omp parallel num_threads(count > 1 ? startable_threads(control.thread_count()) : 1)
  {
    try {
      require_safe_floating_point();
      const auto worker = static_cast<std::size_t>(omp_get_thread_num());
      for (std::size_t index = next++; index < count; index = next++) body(index, worker);
    } catch (...) {
      const std::lock_guard<std::mutex> lock(guard);
      if (!failure) failure = std::current_exception();
      next = count;
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace cutdensity
