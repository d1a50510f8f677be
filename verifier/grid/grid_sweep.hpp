#pragma once

#include <cstddef>

#include "base/support/vector_path.hpp"

namespace cutdensity {

/// The rows of the grid that one call sweeps.
inline constexpr std::size_t kSweepRows = 128;

/// Tables end in this many entries of minus infinity, which the sweep may read.
inline constexpr std::size_t kSweepPadding = 2 * kSweepRows;

/// For each r < kSweepRows, raises maxima[r] to the largest rounded sum second[j] + sum[j + r] over j < count.
/// It may take in up to 32 more values of j. Sums and maxima have the same bits on every path.
using SweepKernel = void (*)(const double* second, const double* sum, std::size_t count, double* maxima);

SweepKernel sweep_kernel(VectorPath path);

}  // namespace cutdensity
