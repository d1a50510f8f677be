#include "verifier/grid/grid_sweep.hpp"

#include <algorithm>
#include <array>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "verifier/grid/grid_sweep.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Rows one vector apart read the same vectors of `sum`, one step later. So a block of four such rows by
/// four vectors of columns needs 11 loads for 16 sums, and the adder sets the pace.
void sweep_rows(const double* second, const double* sum, std::size_t count, double* maxima) {
  constexpr std::size_t kBlock = 4;
  constexpr std::size_t kTile = 1536;  // Both tables' share of a tile stays in a 32 KiB cache.
  const HWY_CAPPED(double, 8) d;
  using Vector = decltype(hn::Zero(d));
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t tile = 0; tile < count; tile += kTile) {
    const std::size_t tile_end = std::min(count, tile + kTile);
    for (std::size_t group = 0; group < kSweepRows; group += kBlock * lanes) {
      for (std::size_t row = group; row < group + lanes; ++row) {
        std::array<Vector, kBlock> best;
        for (std::size_t r = 0; r < kBlock; ++r) best[r] = hn::Set(d, maxima[row + r * lanes]);
        for (std::size_t j = tile; j < tile_end; j += kBlock * lanes) {
          std::array<Vector, kBlock> b;
          std::array<Vector, 2 * kBlock - 1> c;
#pragma GCC unroll 8
          for (std::size_t u = 0; u < b.size(); ++u) b[u] = hn::LoadU(d, second + j + u * lanes);
#pragma GCC unroll 8
          for (std::size_t u = 0; u < c.size(); ++u) c[u] = hn::LoadU(d, sum + row + j + u * lanes);
#pragma GCC unroll 8
          for (std::size_t r = 0; r < kBlock; ++r) {
            const Vector left = hn::Max(b[0] + c[r], b[1] + c[r + 1]);
            const Vector right = hn::Max(b[2] + c[r + 2], b[3] + c[r + 3]);
            best[r] = hn::Max(best[r], hn::Max(left, right));
          }
        }
        for (std::size_t r = 0; r < kBlock; ++r) maxima[row + r * lanes] = hn::GetLane(hn::MaxOfLanes(d, best[r]));
      }
    }
  }
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "support/vector_dispatch.hpp"

namespace cutdensity {

SweepKernel sweep_kernel(VectorPath path) { return CUTDENSITY_KERNEL(sweep_rows, path); }

}  // namespace cutdensity
#endif
