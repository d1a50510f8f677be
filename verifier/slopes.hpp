// Bounds on a distribution function F by lines through 0.
#pragma once

#include "densities/mixture.hpp"

namespace cutdensity {

/// Encloses F(u)/u for 0 < u <= limit. Exact, up to rounding, if F is linear there.
Interval slope_range(const ThresholdDensity& density, const Exact& limit);

/// Take coordinates up to alpha, with the sum r. Their lump is w = sum u^2 / alpha, or 0 without `lump`. The part's
/// amount times the sum of their F is then c (r - w) + d w, for some c and d in these two ranges.
std::array<Interval, 2> rest_slopes(const Part& part, const Exact& alpha, bool lump);

/// The part's amount times f(0).
inline Interval starting_slope(const Part& part) {
  return (part.amount * part.density.value(0, Side::right)).interval();
}

/// At most the sum of F over the coordinates of any point of the simplex.
double least_distribution_sum(const ThresholdDensity& density, Terminals terminals);

}  // namespace cutdensity
