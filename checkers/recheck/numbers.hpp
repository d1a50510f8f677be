#pragma once

// Exact numbers for the input, Arb's balls for single values, and doubles with an error for the Taylor models.

#include <gmpxx.h>

// FLINT must follow GMP. Arb is part of it from version 3 on.
#if __has_include(<flint/arb.h>)
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#else
#include <acb.h>
#include <arb.h>
#include <arb_hypgeom.h>
#endif
#undef byte_swap  // Some versions of FLINT define it, and nlohmann_json has a function of that name.

#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <stdexcept>
#include <vector>

namespace recheck {

/// The input is not a mixture and a claim.
struct BadInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input may be fine, but this program cannot decide it.
struct OutOfReach : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// a + b sqrt(d), exactly. The reader makes sure that there is only one d.
struct Surd {
  mpq_class a = 0;
  mpq_class b = 0;
  long d = 0;

  [[nodiscard]] int sign() const { return sgn(a * abs(a) + b * abs(b) * d); }  // x |x| rises with x.
  [[nodiscard]] Surd inverse() const {
    const mpq_class norm = a * a - b * b * d;
    if (norm == 0) throw BadInput("a root is not in canonical form");  // d is a square.
    return {a / norm, -b / norm, d};
  }
  friend Surd operator+(const Surd& x, const Surd& y) { return {x.a + y.a, x.b + y.b, std::max(x.d, y.d)}; }
  friend Surd operator-(const Surd& x, const Surd& y) { return x + y * Surd{-1}; }
  friend Surd operator*(const Surd& x, const Surd& y) {
    const long root = std::max(x.d, y.d);
    return {x.a * y.a + x.b * y.b * root, x.a * y.b + x.b * y.a, root};
  }
  friend bool operator<(const Surd& x, const Surd& y) { return (x - y).sign() < 0; }
  friend bool operator==(const Surd& x, const Surd& y) { return (x - y).sign() == 0; }
};

/// A midpoint and a radius. Arb guarantees that each result holds the exact one. Comparisons are true only if certain.
class Ball {
 public:
  static constexpr slong kBits = 64;

  Ball() { arb_init(value_); }
  Ball(double x) : Ball() { arb_set_d(value_, x); }
  explicit Ball(const Surd& x) : Ball() {
    *this = rational(x.a) + rational(x.b) * Ball(static_cast<double>(x.d)).map(arb_sqrt);
  }
  explicit Ball(arb_srcptr x) : Ball() { arb_set(value_, x); }
  Ball(const Ball& other) : Ball() { arb_set(value_, other.value_); }
  Ball(Ball&& other) noexcept : Ball() { arb_swap(value_, other.value_); }
  Ball& operator=(Ball other) noexcept {
    arb_swap(value_, other.value_);
    return *this;
  }
  ~Ball() { arb_clear(value_); }

  /// Applies one of Arb's functions to this and any further balls.
  template <class Function, class... Balls>
  [[nodiscard]] Ball map(Function function, const Balls&... others) const {
    Ball result;
    function(result.value_, value_, others.value_..., kBits);
    return result;
  }
  friend Ball operator+(const Ball& x, const Ball& y) { return x.map(arb_add, y); }
  friend Ball operator-(const Ball& x, const Ball& y) { return x.map(arb_sub, y); }
  friend Ball operator*(const Ball& x, const Ball& y) { return x.map(arb_mul, y); }
  friend Ball operator/(const Ball& x, const Ball& y) { return x.map(arb_div, y); }
  friend bool operator<(const Ball& x, const Ball& y) { return arb_lt(x.value_, y.value_) != 0; }
  /// Adds every number no larger in size than one in `error`.
  void widen(const Ball& error) { arb_add_error(value_, error.value_); }

  [[nodiscard]] Ball upper() const { return end(arb_get_ubound_arf); }
  [[nodiscard]] Ball lower() const { return end(arb_get_lbound_arf); }
  [[nodiscard]] Ball size() const { return end(arb_get_abs_ubound_arf); }
  [[nodiscard]] std::string text() const { return (std::ostringstream() << std::setprecision(15) << middle()).str(); }
  /// Only steers.
  [[nodiscard]] double middle() const { return arf_get_d(arb_midref(value_), ARF_RND_NEAR); }
  /// At most each of its numbers.
  [[nodiscard]] double below() const {
    return arb_is_finite(value_) != 0 ? arf_get_d(arb_midref(lower().value_), ARF_RND_FLOOR) : -HUGE_VAL;
  }
  [[nodiscard]] arb_srcptr get() const { return value_; }
  /// At least the absolute value of each of its numbers.
  [[nodiscard]] double bound() const {
    return arb_is_finite(value_) != 0 ? arf_get_d(arb_midref(size().value_), ARF_RND_UP) + 0x1p-300 : HUGE_VAL;
  }

 private:
  static Ball rational(const mpq_class& x) {
    Ball top;
    Ball bottom;
    arf_set_mpz(arb_midref(top.value_), x.get_num_mpz_t());
    arf_set_mpz(arb_midref(bottom.value_), x.get_den_mpz_t());
    return top / bottom;
  }
  template <class Function>
  [[nodiscard]] Ball end(Function function) const {
    Ball result;
    function(arb_midref(result.value_), value_, kBits);
    return result;
  }

  arb_t value_;
};

/// This allows for 32 roundings, in any rounding mode, relative to the absolute values of the terms.
constexpr double kRounding = 0x1p-47;

/// Makes up for a million roundings in a sum of products of nonnegative numbers, and for underflow.
inline double up(double x) { return x * (1 + 0x1p-31) + 0x1p-300; }

/// A number that is within `error` of `value`.
struct Near {
  double value;
  double error;

  Near(double x, double within = 0) : value(x), error(within) {}
  explicit Near(const Ball& x) : value(x.middle()), error((x - value).bound()) {}
  explicit Near(const Surd& x) : Near(Ball(x)) {}

  friend Near operator+(const Near& x, const Near& y) {
    return {x.value + y.value, up(x.error + y.error + kRounding * std::abs(x.value + y.value))};
  }
  friend Near operator*(const Near& x, const Near& y) {
    const double size = up(std::abs(y.value));
    return {x.value * y.value, up(x.error * (size + y.error) + up(std::abs(x.value)) * (y.error + kRounding * size))};
  }

  [[nodiscard]] Ball ball() const {
    if (!std::isfinite(value + error)) return Ball(1) / 0;
    Ball result = value;
    result.widen(error);
    return result;
  }
};

}  // namespace recheck
