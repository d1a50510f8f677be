// Enclosures of numbers, one in each lane of a vector. Highway includes this once for each instruction set.
// Nothing is fused or reordered, so a lane has the same bits on all of them.
//
// The inclusion rule of the lane_*-inl.hpp files: a Ball, Curve, Separable or Model is within `error` of what it
// stands for, at every point of interest. Errors are sums and products of nonnegative numbers, rounded to nearest,
// so they are inflated wherever they become a bound. A NaN or an overflow always shows in the error.

#if defined(CUTDENSITY_LANE_NUMBERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_LANE_NUMBERS_INL
#undef CUTDENSITY_LANE_NUMBERS_INL
#else
#define CUTDENSITY_LANE_NUMBERS_INL
#endif

#include <hwy/highway.h>

#include <numbers>

#include "base/numeric/lane_storage.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using LaneTag = HWY_CAPPED(double, 8);
using Lanes = decltype(hn::Zero(LaneTag()));

HWY_INLINE Lanes all(double x) { return hn::Set(LaneTag(), x); }
HWY_INLINE Lanes load(const double* from) { return hn::LoadU(LaneTag(), from); }
HWY_INLINE void store(Lanes value, double* to) { hn::StoreU(value, LaneTag(), to); }
// Processors differ in their own maxima of zeros and NaNs.
HWY_INLINE Lanes larger(Lanes a, Lanes b) { return hn::IfThenElse(a > b, a, b); }
HWY_INLINE Lanes smaller(Lanes a, Lanes b) { return hn::IfThenElse(a < b, a, b); }

/// What rounding adds to sums whose absolute terms total `size`, if no term meets more than `count` roundings.
HWY_INLINE Lanes rounding(std::size_t count, Lanes size) {
  return size * all(static_cast<double>(count) * kRoundoff) + all(kUnderflow);
}

/// The error that two factors bring to their product.
HWY_INLINE Lanes carried_error(Lanes norm_a, Lanes error_a, Lanes norm_b, Lanes error_b) {
  return error_a * (norm_b + error_b) + norm_a * error_b;
}

/// As Interval, but its ends must stay finite.
struct Range {
  Lanes lower;
  Lanes upper;

  static HWY_INLINE Range outward(Lanes low, Lanes high) {
    return {low - (hn::Abs(low) * all(0x1p-52) + all(kUnderflow)),
            high + (hn::Abs(high) * all(0x1p-52) + all(kUnderflow))};
  }
  static HWY_INLINE Range around(Lanes centre, Lanes error) {
    const Lanes radius = error * all(kInflation) + all(kUnderflow);
    return outward(centre - radius, centre + radius);
  }
  [[nodiscard]] HWY_INLINE Lanes magnitude() const { return larger(hn::Neg(lower), upper); }
  /// For a number that is known not to be below `floor`. Where it would be empty there is no such number.
  [[nodiscard]] HWY_INLINE Range at_least(Lanes floor) const { return {larger(lower, floor), larger(upper, floor)}; }
  [[nodiscard]] HWY_INLINE Range at_most(Lanes roof) const { return {smaller(lower, roof), smaller(upper, roof)}; }
  /// Needs lower > 0.
  [[nodiscard]] HWY_INLINE Range inverse() const { return outward(all(1) / upper, all(1) / lower); }
};

HWY_INLINE Range operator+(const Range& a, const Range& b) {
  return Range::outward(a.lower + b.lower, a.upper + b.upper);
}
HWY_INLINE Range operator-(const Range& a, const Range& b) {
  return Range::outward(a.lower - b.upper, a.upper - b.lower);
}
HWY_INLINE Range operator*(const Range& a, const Range& b) {
  const Lanes p = a.lower * b.lower;
  const Lanes q = a.lower * b.upper;
  const Lanes r = a.upper * b.lower;
  const Lanes s = a.upper * b.upper;
  return Range::outward(smaller(smaller(p, q), smaller(r, s)), larger(larger(p, q), larger(r, s)));
}

struct Ball {
  Lanes value;
  Lanes error;

  [[nodiscard]] HWY_INLINE Lanes magnitude() const { return hn::Abs(value) + error; }
  [[nodiscard]] HWY_INLINE Range range() const { return Range::around(value, error); }
};

HWY_INLINE Ball exact(Lanes x) { return {x, all(0)}; }
HWY_INLINE Ball exact(double x) { return exact(all(x)); }
HWY_INLINE Ball ball_of(const Interval& x) { return {all(x.midpoint()), all(x.radius())}; }
/// The result of one operation.
HWY_INLINE Ball rounded(Lanes x, Lanes carried) { return {x, carried + rounding(1, hn::Abs(x))}; }
HWY_INLINE Ball inverse_of(Lanes x) { return rounded(all(1) / x, all(0)); }
HWY_INLINE Ball operator-(const Ball& a) { return {hn::Neg(a.value), a.error}; }
HWY_INLINE Ball operator+(const Ball& a, const Ball& b) { return rounded(a.value + b.value, a.error + b.error); }
HWY_INLINE Ball operator*(const Ball& a, const Ball& b) {
  return rounded(a.value * b.value, carried_error(hn::Abs(a.value), a.error, hn::Abs(b.value), b.error));
}

/// 1 / j!. Up to 22! the factorial is exact, so this is 1 rounding.
HWY_INLINE Ball inverse_factorial(std::size_t j) {
  static constexpr std::array<double, 20> kInverses = [] {
    std::array<double, 20> inverses = {};
    double factorial = 1;
    for (std::size_t n = 0; n < inverses.size(); factorial *= static_cast<double>(++n)) inverses[n] = 1 / factorial;
    return inverses;
  }();
  return {all(kInverses[j]), all(kInverses[j] * kRoundoff)};
}

/// e^-x, as 2^-n e^y with |y| < 0.35. The error is infinite below x = -256, and where x itself is off by 1 or more.
HWY_INLINE Ball exp_minus(const Ball& x) {
  constexpr double kLimit = 256;         // e^-256 is below 2^-360.
  constexpr double kShifter = 0x1.8p52;  // Adding it rounds to an integer, which then stands in the last bits.
  const Lanes held = larger(smaller(x.value, all(kLimit)), all(-kLimit));
  const Lanes shifted = all(kShifter + 1023) - held * all(std::numbers::log2e);
  const Lanes y = (all(kShifter + 1023) - shifted) * all(std::numbers::ln2) - held;
  const hn::RebindToUnsigned<LaneTag> bits;
  const Lanes power = hn::BitCast(LaneTag(), hn::ShiftLeft<52>(hn::BitCast(bits, shifted)));
  Lanes sum = inverse_factorial(13).value;
#pragma GCC unroll 13
  for (std::size_t j = 13; j-- > 0;) sum = inverse_factorial(j).value + sum * y;
  // The term y^j / j! meets 2 j + 2 roundings, which sums to (2 |y| + 2) e^|y| < 5.5 e^y. The tail is below 0.1 of
  // one. y is off by 2 roundings of n ln 2, which is below |x| + 0.35, and 1 of y: in all, 2 |x| + 7.
  const Lanes value = sum * power;
  const Lanes relative = rounding(1, all(2) * hn::Abs(held) + all(7));
  // e^d - 1 <= 2 d for d <= 1.
  const Lanes error = (value * relative + all(0x1p-360)) * (all(1) + all(2) * x.error) + value * all(2) * x.error;
  return {value, hn::IfThenElse(hn::And(x.value >= all(-kLimit), x.error < all(1)), error, all(kInfinity))};
}

/// e^-a, and m_j = M_j(a) / j!, where M_j(a) is the integral over [0, 1] of t^j e^(-at). Needs a >= 0.
/// By parts, m_(j-1) = a m_j + e^-a / j!. Errors shrink if that is run downward for a < 1, and else upward.
struct Moments {
  Ball decay;
  std::array<Ball, kMaxDegree + 3> m;

  HWY_INLINE Moments(Lanes a, std::size_t count) : decay(exp_minus(exact(a))) {
    constexpr std::size_t kFirst = 18;
    const Ball inverse = inverse_of(larger(a, all(1)));
    Ball upward = exact(1);
    for (std::size_t j = 0; j < count; ++j) m[j] = upward = (upward + -decay * inverse_factorial(j)) * inverse;
    const auto is_small = a < all(1);
    if (hn::AllFalse(LaneTag(), is_small)) return;
    // m_j / e^-a is the sum of a^n / (n + j + 1)!, whose terms are positive. Each meets at most 2 kFirst + 2 roundings
    // on the way down, and those left out total less than 2 / (kFirst + 2)!, which is below 1 / (kFirst + 1)!.
    Lanes sum = inverse_factorial(kFirst + 1).value;
    for (std::size_t j = kFirst; j-- > 0;) {
      sum = inverse_factorial(j + 1).value + sum * smaller(a, all(1));
      if (j >= count) continue;
      const Ball downward = decay * Ball{sum, rounding(2 * kFirst + 2, sum) + inverse_factorial(kFirst + 1).value};
      m[j] = {hn::IfThenElse(is_small, downward.value, m[j].value),
              hn::IfThenElse(is_small, downward.error, m[j].error)};
    }
  }
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
