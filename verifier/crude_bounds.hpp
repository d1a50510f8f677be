#pragma once

#include "verifier/findings.hpp"

namespace cutdensity {

/// Whether the cut density has no finite supremum. Assumes that every scheme finishes.
/// That happens only for any number of terminals, when a Kleinberg-Tardos density starts at 0.
bool is_unbounded(const Mixture& mixture, Terminals terminals);

/// For an unbounded density: a witness above `height`.
Witness witness_above(const Mixture& mixture, const Exact& height, const Control& control);

/// Encloses F(u)/u for 0 < u <= limit. Exact, up to rounding, if F is linear there.
Interval slope_range(const ThresholdDensity& density, const Exact& limit);

/// At most the sum of F over the coordinates of any point of the simplex.
double least_distribution_sum(const ThresholdDensity& density, Terminals terminals);

/// A quick bound on the whole simplex, from the largest value of each threshold density.
Findings crude_findings(const Mixture& mixture, Terminals terminals);

}  // namespace cutdensity
