#pragma once

#include "base/numeric/exact.hpp"

namespace cutdensity {

/// A real number between two exact ones. They are equal unless an exponential or a power is involved,
/// or the exact value grew too long to be useful.
struct Enclosure {
  Exact lower;
  Exact upper;

  Enclosure() = default;
  Enclosure(const Exact& value) : lower(value), upper(value) {}
  Enclosure(Exact low, Exact high) : lower(std::move(low)), upper(std::move(high)) {}

  [[nodiscard]] Interval interval() const { return hull(lower.interval(), upper.interval()); }
};

/// Sums longer than 16,384 bits are rounded outward to multiples of 2^-512.
Enclosure operator+(const Enclosure& a, const Enclosure& b);
Enclosure operator*(const Exact& factor, const Enclosure& a);
Enclosure operator*(const Enclosure& a, const Enclosure& b);

/// Encloses e^-x, for x >= 0, to an absolute error of about 2^-precision.
Enclosure exp_minus(const Exact& x, std::size_t precision);

/// Encloses factor e^-x, likewise. Unless x is 0 its ends are binary fractions, whose sums stay short.
Enclosure times_exp_minus(const Exact& factor, const Exact& x, std::size_t precision);

/// Encloses base^exponent, for 0 <= base <= 1 and exponent >= 0, likewise. 0^0 is 1.
Enclosure unit_power(const Exact& base, const Exact& exponent, std::size_t precision);

/// The same for intervals; a base that sticks out of [0, 1] is cut back to it. Needs exponent > 0.
Interval unit_power(const Interval& base, const Interval& exponent);

}  // namespace cutdensity
