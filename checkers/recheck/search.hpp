#pragma once

#include "prover.hpp"
#include "regions.hpp"

namespace recheck {

inline constexpr const char* kTooNear = "the claim is too near the supremum";

/// Branch and bound, until the density of each of the region's edges is below the claim. It may throw OutOfReach.
Outcome prove_region(const Cover& cover, const Region& region, const Surd& claim);

}  // namespace recheck
