#include "base/support/control.hpp"

#include <omp.h>

#include <cfenv>
#include <thread>

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace cutdensity {
namespace {

/// Puts this thread's floating point back as it was.
struct SavedMode {
  std::fenv_t saved = {};
  SavedMode() { std::fegetenv(&saved); }
  SavedMode(const SavedMode&) = delete;
  SavedMode& operator=(const SavedMode&) = delete;
  ~SavedMode() { std::fesetenv(&saved); }
};

/// The modes that a library built with fast-math switches on, and the directed roundings.
std::vector<std::function<void()>> unsafe_modes() {
  return {
    [] { std::fesetround(FE_UPWARD); }, [] { std::fesetround(FE_DOWNWARD); }, [] { std::fesetround(FE_TOWARDZERO); },
#if defined(__x86_64__)
        [] { _mm_setcsr(_mm_getcsr() | 0x8000U); },  // Results are flushed to zero.
        [] { _mm_setcsr(_mm_getcsr() | 0x0040U); }   // Operands are.
#elif defined(__aarch64__)
        [] {
          asm volatile("msr fpcr, %0" : : "r"(std::uint64_t{1} << 24U));
        }
#endif
  };
}

}  // namespace

TEST_CASE("Flush-to-zero and directed rounding are refused, on the caller's thread and on a worker's") {
#if defined(KMP_VERSION_MAJOR)  // LLVM's OpenMP would otherwise repair a worker's mode.
  kmp_set_defaults("KMP_INHERIT_FP_CONTROL=false");
#endif
  const Mixture mixture = alone(SchemeType::single_threshold);
  for (const auto& switch_on : unsafe_modes()) {
    {
      const SavedMode mode;
      switch_on();
      CHECK_THROWS_AS(verify(mixture, {.claim = 2}), MachineError);
    }
    // Only the second thread is spoiled. Each thread takes one index, as it waits there for the other.
    Control two;
    two.threads = 2;
    std::atomic<int> arrived = 0;
    parallel_for(2, two, [&](std::size_t, std::size_t worker) {
      for (++arrived; arrived < 2;) std::this_thread::yield();
      if (worker == 1) switch_on();
    });
    CHECK_THROWS_AS(parallel_for(2, two, [](std::size_t, std::size_t) {}), MachineError);
#pragma omp parallel num_threads(2)
    std::fesetenv(FE_DFL_ENV);
  }
  CHECK(verify(mixture, {.claim = 2}).verdict == Verdict::certified);
}

}  // namespace cutdensity
