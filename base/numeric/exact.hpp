#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "base/numeric/interval.hpp"

namespace cutdensity {

enum class Rounding { down, nearest, up };

/// An exact number a + b*sqrt(d), with a and b rational and d a square-free integer.
/// Division by zero and mixing two fields throw InputError. Values are immutable, so copies are cheap.
class Exact {
 public:
  Exact() = default;
  template <std::integral Integer>
  Exact(Integer value) : Exact(from_integer(static_cast<std::int64_t>(value))) {}
  Exact(std::int64_t numerator, std::int64_t denominator);
  /// The very value of a finite double.
  static Exact from_double(double value);
  /// A string of decimal digits; leading zeros mean nothing.
  static Exact from_digits(std::string_view digits);
  /// The root of a nonnegative rational. Throws InputError if its field is past kMaxRadicand.
  static Exact sqrt(const Exact& rational);
  static constexpr std::int64_t kMaxRadicand = 1'000'000'000'000;

  [[nodiscard]] int sign() const;
  [[nodiscard]] bool is_zero() const { return parts_ == nullptr && numerator_ == 0; }
  [[nodiscard]] bool is_integer() const;
  /// d, or 0 for a rational.
  [[nodiscard]] std::int64_t radicand() const;
  /// The length in bits of the longest numerator or denominator.
  [[nodiscard]] std::size_t bits() const;
  /// The value, which must be an integer that fits.
  [[nodiscard]] std::int64_t to_integer() const;
  [[nodiscard]] Exact floor() const;
  [[nodiscard]] Exact pow(std::int64_t exponent) const;
  /// A multiple of 1/scale next to the value.
  [[nodiscard]] Exact round(const Exact& scale, Rounding rounding) const;
  /// Doubles on both sides of the value, a few units in the last place apart.
  [[nodiscard]] Interval interval() const;
  /// Close to the value; never for a proof.
  [[nodiscard]] double approximate() const { return interval().midpoint(); }
  /// The canonical form: "p/q" or "p/q+r/s*sqrt(d)", in lowest terms and without "/1".
  [[nodiscard]] std::string canonical() const;
  /// Exact too, but a decimal where the value has a finite one.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string decimal(int places, Rounding rounding) const;

  friend Exact operator-(const Exact& a);
  friend Exact operator+(const Exact& a, const Exact& b);
  friend Exact operator-(const Exact& a, const Exact& b);
  friend Exact operator*(const Exact& a, const Exact& b);
  friend Exact operator/(const Exact& a, const Exact& b);
  friend std::strong_ordering operator<=>(const Exact& a, const Exact& b);
  friend bool operator==(const Exact& a, const Exact& b);
  Exact& operator+=(const Exact& b) { return *this = *this + b; }
  Exact& operator-=(const Exact& b) { return *this = *this - b; }
  Exact& operator*=(const Exact& b) { return *this = *this * b; }
  Exact& operator/=(const Exact& b) { return *this = *this / b; }

  /// Defined in exact_parts.hpp, which keeps Boost out of every other header.
  struct Parts;
  explicit Exact(Parts&& parts);
  [[nodiscard]] Parts parts() const;

 private:
  static Exact from_integer(std::int64_t value);
  /// Needs lowest terms that are short, and a positive denominator.
  static Exact from_short(std::int64_t numerator, std::int64_t denominator);
  [[nodiscard]] std::shared_ptr<const Parts> shared_parts() const;

  // A rational whose two terms are below 2^53 is *short*, and is always held in these. That spares it GMP's memory.
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
  std::shared_ptr<const Parts> parts_;  ///< Of any other number.
};

inline Exact abs(const Exact& x) { return x.sign() < 0 ? -x : x; }
inline Exact power_of_ten(std::int64_t exponent) { return Exact(10).pow(exponent); }

}  // namespace cutdensity
