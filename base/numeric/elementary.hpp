// More operations on intervals. Unlike Interval's own they take an infinite end, and a result that cannot be negative,
// or cannot be positive, does not become so by rounding. The whole line may stand for what is undefined, so it stays
// the whole line even when it is multiplied by 0.
#pragma once

#include "base/numeric/interval.hpp"

namespace cutdensity {

inline bool is_whole_line(const Interval& x) { return x.lower() == -kInfinity && x.upper() == kInfinity; }

/// Encloses the number that was rounded to x, if that has the sign of x.
inline double below_rounded(double x) { return x >= 0 ? std::max(0.0, step_down(std::min(x, DBL_MAX))) : step_down(x); }
inline double above_rounded(double x) { return -below_rounded(-x); }

/// At least a + b.
inline double sum_above(double a, double b) { return a == 0 || b == 0 ? a + b : above_rounded(a + b); }

inline Interval plus(const Interval& a, const Interval& b) {
  return {-sum_above(-a.lower(), -b.lower()), sum_above(a.upper(), b.upper())};
}

/// At least a b. Here 0 times infinity is 0.
inline double product_above(double a, double b) {
  if (a == 0 || b == 0) return 0;
  if (std::abs(a) == 1 || std::abs(b) == 1) return a * b;
  return (a < 0) == (b < 0) ? step_up(a * b) : above_rounded(a * b);
}

Interval times(const Interval& a, const Interval& b);
/// The whole line if x holds 0.
Interval inverse(const Interval& x);
Interval exp(const Interval& x);
/// The whole line unless x is positive.
Interval log(const Interval& x);

/// Two enclosures of one number. If they do not meet there is no such number, and any answer is right.
inline Interval meet(const Interval& a, const Interval& b) {
  const double lower = std::max(a.lower(), b.lower());
  return {lower, std::max(lower, std::min(a.upper(), b.upper()))};
}

}  // namespace cutdensity
