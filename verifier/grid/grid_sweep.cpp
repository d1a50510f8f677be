#include "verifier/grid/grid_sweep.hpp"

#include <algorithm>
#include <array>
#include <cstring>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "verifier/grid/grid_sweep.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
// Highway has no vectors here. The compiler's own become SSE2 on x86-64, and plain code where there is nothing better.
using Vector = double __attribute__((vector_size(16)));
HWY_INLINE Vector load_vector(const double* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}
HWY_INLINE Vector max_of(Vector a, Vector b) { return a > b ? a : b; }
HWY_INLINE Vector filled_with(double x) { return Vector{x, x}; }
HWY_INLINE double largest_lane(Vector a) { return std::max(a[0], a[1]); }
#else
using SweepTag = HWY_CAPPED(double, 8);
using Vector = decltype(hn::Zero(SweepTag()));
HWY_INLINE Vector load_vector(const double* from) { return hn::LoadU(SweepTag(), from); }
HWY_INLINE Vector max_of(Vector a, Vector b) { return hn::Max(a, b); }
HWY_INLINE Vector filled_with(double x) { return hn::Set(SweepTag(), x); }
HWY_INLINE double largest_lane(Vector a) { return hn::GetLane(hn::MaxOfLanes(SweepTag(), a)); }
#endif

/// Rows one vector apart read the same vectors of `sum`, one step later. So a block of four such rows by
/// four vectors of columns needs 11 loads for 16 sums, and the adder sets the pace.
void sweep_rows(const double* second, const double* sum, std::size_t count, double* maxima) {
  constexpr std::size_t kBlock = 4;
  constexpr std::size_t kTile = 1536;  // Both tables' share of a tile stays in a 32 KiB cache.
  constexpr std::size_t kLanes = sizeof(Vector) / sizeof(double);
  for (std::size_t tile = 0; tile < count; tile += kTile) {
    const std::size_t tile_end = std::min(count, tile + kTile);
    for (std::size_t group = 0; group < kSweepRows; group += kBlock * kLanes) {
      for (std::size_t row = group; row < group + kLanes; ++row) {
        std::array<Vector, kBlock> best;
        for (std::size_t r = 0; r < kBlock; ++r) best[r] = filled_with(maxima[row + r * kLanes]);
        for (std::size_t j = tile; j < tile_end; j += kBlock * kLanes) {
          std::array<Vector, kBlock> b;
          std::array<Vector, 2 * kBlock - 1> c;
#pragma GCC unroll 8
          for (std::size_t u = 0; u < b.size(); ++u) b[u] = load_vector(second + j + u * kLanes);
#pragma GCC unroll 8
          for (std::size_t u = 0; u < c.size(); ++u) c[u] = load_vector(sum + row + j + u * kLanes);
#pragma GCC unroll 8
          for (std::size_t r = 0; r < kBlock; ++r) {
            const Vector left = max_of(b[0] + c[r], b[1] + c[r + 1]);
            const Vector right = max_of(b[2] + c[r + 2], b[3] + c[r + 3]);
            best[r] = max_of(best[r], max_of(left, right));
          }
        }
        for (std::size_t r = 0; r < kBlock; ++r) maxima[row + r * kLanes] = largest_lane(best[r]);
      }
    }
  }
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "base/support/vector_dispatch.hpp"

namespace cutdensity {

SweepKernel sweep_kernel(VectorPath path) { return CUTDENSITY_KERNEL(sweep_rows, path); }

}  // namespace cutdensity
#endif
