// Interval arithmetic that also bounds how far a value moves when one input moves in the complex plane.
#pragma once

#include "base/numeric/elementary.hpp"
#include "base/numeric/exact.hpp"

namespace cutdensity {

/// A constant, for exact arithmetic and for floating point.
struct Coefficient {
  Exact exact;
  Interval range;

  Coefficient(const Exact& value = {}) : exact(value), range(value.interval()) {}
};

/// The value lies in `real` while the input is at its centre. Anywhere in the input's disc it is analytic, and within
/// `reach` of that value. A segment with a disc around each point is called a stadium.
struct Stadium {
  Interval real;
  double reach = 0;

  friend Stadium operator+(const Stadium& a, const Stadium& b) {
    return {plus(a.real, b.real), above_rounded(a.reach + b.reach)};
  }
  friend Stadium operator*(const Stadium& a, const Stadium& b) {
    if (a.reach + b.reach == 0) return {times(a.real, b.real)};
    return {times(a.real, b.real), above_rounded(product_above(a.reach, step_up(b.real.magnitude() + b.reach)) +
                                                 product_above(b.reach, a.real.magnitude()))};
  }
  friend Stadium scaled(const Coefficient& factor, const Stadium& x) { return Stadium{factor.range} * x; }
  /// |1/(x + z) - 1/x| is at most |z| / (|x| (|x| - |z|)).
  friend Stadium inverse(const Stadium& x) {
    if (x.reach == 0) return {inverse(x.real)};
    const Interval least = std::max(x.real.lower(), -x.real.upper());
    return {inverse(x.real), least.lower() > x.reach ? (x.reach / least / (least - x.reach)).upper() : kInfinity};
  }
  friend Stadium exp(const Stadium& x) {
    const Interval value = exp(x.real);
    return {value, product_above(value.magnitude(), growth_by(x.reach))};
  }
  /// Only for a value that does not move.
  friend Stadium log(const Stadium& x) { return {log(x.real), x.reach == 0 ? 0 : kInfinity}; }

  /// At least e^reach - 1.
  static double growth_by(double reach) { return reach == 0 ? 0 : step_up(exp(Interval(0, reach)).upper() - 1); }
};

}  // namespace cutdensity
