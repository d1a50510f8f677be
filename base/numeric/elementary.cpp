#include "base/numeric/elementary.hpp"

#include <numbers>

namespace cutdensity {
namespace {

constexpr double kLargestExponent = 700;  // e^700 is still a double.

/// As 2^n e^y with |y| < 0.35. The term y^j / j! meets 3 j roundings, which sums to 3 |y| e^|y| < 2.2 e^y, and the 1
/// meets one more. The tail is below 0.1 of one. y is off by at most 2 |x| + 2 of them.
Interval exp_of(double x) {
  if (x == 0) return 1.0;
  if (x < -kLargestExponent) return {0, kUnderflow};
  if (x > kLargestExponent) return {1 / kUnderflow, kInfinity};
  const double n = std::floor(x * std::numbers::log2e + 0.5);
  const double y = x - n * std::numbers::ln2;
  double sum = 1;
  for (int j = 14; j > 0; --j) sum = 1 + y / j * sum;
  const double value = std::ldexp(sum, static_cast<int>(n));
  const double error = value * (2 * std::abs(x) + 16) * kRoundoff;
  return {below_rounded(value - error), step_up(value + error)};
}

/// As n ln 2 + 2 atanh z with |z| < 0.172. The series' terms have one sign and fall by a factor of 30, so it is off by
/// under 12 roundings, the tail included.
Interval log_of(double x) {
  if (x == 1 || x == kInfinity) return x == 1 ? 0.0 : Interval(kLargestExponent, kInfinity);
  int n = 0;
  double m = std::frexp(x, &n);
  if (m < std::numbers::sqrt2 / 2) {
    m *= 2;
    --n;
  }
  const double z = (m - 1) / (m + 1);
  double sum = 0;
  for (int j = 25; j > 0; j -= 2) sum = 1.0 / j + z * z * sum;
  const double value = n * std::numbers::ln2 + 2 * z * sum;
  const double error = 16 * kRoundoff * (std::abs(n) + 3 * std::abs(z));
  return {step_down(value - error), step_up(value + error)};
}

}  // namespace

Interval times(const Interval& a, const Interval& b) {
  if (is_whole_line(a) || is_whole_line(b)) return Interval::whole_line();
  if (a.lower() >= 0 && b.lower() >= 0)
    return {-product_above(-a.lower(), b.lower()), product_above(a.upper(), b.upper())};
  const auto top = [&b](const Interval& x) {
    return std::max({product_above(x.lower(), b.lower()), product_above(x.lower(), b.upper()),
                     product_above(x.upper(), b.lower()), product_above(x.upper(), b.upper())});
  };
  return {-top(-a), top(a)};
}

Interval inverse(const Interval& x) {
  if (x.upper() < 0) return -inverse(-x);
  return x.lower() > 0 ? Interval(below_rounded(1 / x.upper()), step_up(1 / x.lower())) : Interval::whole_line();
}

Interval exp(const Interval& x) {
  return is_whole_line(x) ? x : Interval(exp_of(x.lower()).lower(), exp_of(x.upper()).upper());
}

Interval log(const Interval& x) {
  return x.lower() > 0 ? Interval(log_of(x.lower()).lower(), log_of(x.upper()).upper()) : Interval::whole_line();
}

}  // namespace cutdensity
