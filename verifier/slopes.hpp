// Bounds on a distribution function F by lines through 0.
#pragma once

#include "verifier/adaptive/reduction.hpp"

namespace cutdensity {

/// Encloses F(u)/u for 0 < u <= limit. Exact, up to rounding, if F is linear there.
Interval slope_range(const ThresholdDensity& density, const Exact& limit);

/// The part's amount times the sum of F over the rest is c (r - w) + d w, for some c and d in these two ranges:
/// Lemma (sum of squares). The reduction must have a rest.
PerRestQuantity<Interval> rest_slopes(const Part& part, const Reduction& reduction);

/// At most the sum of F over the coordinates of any point of the simplex: Lemma (least sum).
double least_distribution_sum(const ThresholdDensity& density, Terminals terminals);

}  // namespace cutdensity
