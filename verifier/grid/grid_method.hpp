#pragma once

#include "verifier/workplace.hpp"

namespace cutdensity {

inline constexpr int kFewestGridBits = 4;
inline constexpr int kMostGridBits = 20;

/// Evaluates the five case bounds at every point of the grid of step 2^-bits, and bounds them between the points.
/// The mixture must be in the paper's family. Of k, the upper bound uses only the single threshold's 1 - 1/k.
Findings run_grid_method(const Workplace& workplace, Terminals terminals, int bits);

}  // namespace cutdensity
