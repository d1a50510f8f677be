#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <limits>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#error "cutdensity's proofs need IEEE 754 arithmetic: do not compile with fast-math options"
#endif
static_assert(std::numeric_limits<double>::is_iec559 && FLT_EVAL_METHOD == 0, "doubles must be plain IEEE 754");

namespace cutdensity {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// One operation, rounded to nearest, has at most this relative error, underflow aside.
inline constexpr double kRoundoff = 0x1p-53;
/// Far more than any underflow loses, yet its square is a normal number, so it slows nothing down.
inline constexpr double kUnderflow = 0x1p-400;

/// At least the next double above x, so at least any real number that rounds to x.
inline double step_up(double x) { return x + (std::abs(x) * 0x1p-52 + kUnderflow); }
inline double step_down(double x) { return x - (std::abs(x) * 0x1p-52 + kUnderflow); }

/// An upper bound on a quantity that was computed as x by up to 2^20 rounded sums, products and
/// quotients of nonnegative numbers. Error bounds are computed that way.
inline constexpr double kInflation = 1 + 0x1p-30;  // (1 - 2^-53)^-(2^20) is about 1 + 2^-33.
inline double inflate(double x) { return x * kInflation + kUnderflow; }

/// A closed interval of reals. The inclusion rule: the result of every operation holds the exact
/// result for all reals in its operands. What cannot be bounded becomes the whole line, never NaN.
class Interval {
 public:
  Interval() = default;
  Interval(double point) : Interval(point, point) {}
  Interval(double lower, double upper) : lower_(lower), upper_(upper) {
    if (!(lower <= upper)) {
      lower_ = -kInfinity;
      upper_ = kInfinity;
    }
  }
  static Interval whole_line() { return {-kInfinity, kInfinity}; }

  [[nodiscard]] double lower() const { return lower_; }
  [[nodiscard]] double upper() const { return upper_; }
  [[nodiscard]] double magnitude() const { return std::max(-lower_, upper_); }
  /// A finite number; the interval lies within radius() of it.
  [[nodiscard]] double midpoint() const { return magnitude() < kInfinity ? lower_ / 2 + upper_ / 2 : 0; }
  [[nodiscard]] double radius() const { return step_up(std::max(upper_ - midpoint(), midpoint() - lower_)); }

  friend Interval operator-(const Interval& a) { return {-a.upper_, -a.lower_}; }
  friend Interval operator+(const Interval& a, const Interval& b) {
    return {step_down(a.lower_ + b.lower_), step_up(a.upper_ + b.upper_)};
  }
  friend Interval operator-(const Interval& a, const Interval& b) { return a + -b; }
  friend Interval operator*(const Interval& a, const Interval& b) {
    if (!(a.magnitude() + b.magnitude() < kInfinity)) return whole_line();
    return around(a.lower_ * b.lower_, a.lower_ * b.upper_, a.upper_ * b.lower_, a.upper_ * b.upper_);
  }
  friend Interval operator/(const Interval& a, const Interval& b) {
    if (!(a.magnitude() + b.magnitude() < kInfinity) || (b.lower_ <= 0 && b.upper_ >= 0)) return whole_line();
    return around(a.lower_ / b.lower_, a.lower_ / b.upper_, a.upper_ / b.lower_, a.upper_ / b.upper_);
  }
  Interval& operator+=(const Interval& b) { return *this = *this + b; }
  Interval& operator-=(const Interval& b) { return *this = *this - b; }
  Interval& operator*=(const Interval& b) { return *this = *this * b; }

 private:
  static Interval around(double p, double q, double r, double s) {
    return {step_down(std::min(std::min(p, q), std::min(r, s))), step_up(std::max(std::max(p, q), std::max(r, s)))};
  }

  double lower_ = 0;
  double upper_ = 0;
};

inline Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.lower(), b.lower()), std::max(a.upper(), b.upper())};
}

/// The larger of two upper bounds. A NaN bounds nothing, so it gives infinity.
inline double larger_bound(double a, double b) {
  if (std::isunordered(a, b)) return kInfinity;
  return std::max(a, b);
}

}  // namespace cutdensity
