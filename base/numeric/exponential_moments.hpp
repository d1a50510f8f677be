#pragma once

#include <array>

#include "base/numeric/enclosure.hpp"
#include "base/numeric/polynomial.hpp"

namespace cutdensity {

/// Encloses M_j(a), the integral over [0, 1] of t^j e^(-at), for j = 0 to 3 and every a >= 0 in the interval.
/// The derivative of M_j is -M_(j+1). Nothing cancels as a goes to 0.
std::array<Interval, 4> exponential_moments(const Interval& a);

/// Encloses the integral over [0, 1] of p(t) e^(-at), for a >= 0, within about 2^-256.
Enclosure integral_against_exponential(const Polynomial& p, const Exact& a);

/// Encloses the integral over [0, 1] of p(t) (1 - at)^n, for 0 <= a <= 1 and n >= 0, within about 2^-256.
Enclosure integral_against_power(const Polynomial& p, const Exact& a, std::int64_t n);

}  // namespace cutdensity
