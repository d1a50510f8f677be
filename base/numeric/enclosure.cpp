#include "base/numeric/enclosure.hpp"

#include "base/numeric/exact_parts.hpp"

// MPFR declares its rational functions only after GMP's header.
#include <mpfr.h>

namespace cutdensity {
namespace {

/// An MPFR number. MPFR rounds each function correctly in the direction asked for.
class BigFloat {
 public:
  explicit BigFloat(std::size_t precision) { mpfr_init2(value_, static_cast<mpfr_prec_t>(precision)); }
  BigFloat(const Exact& x, std::size_t precision, mpfr_rnd_t direction) : BigFloat(precision) {
    const Exact rational = x.radicand() == 0 ? x
                                             : x.round(Exact(2).pow(static_cast<std::int64_t>(precision + x.bits())),
                                                       direction == MPFR_RNDD ? Rounding::down : Rounding::up);
    mpfr_set_q(value_, rational.parts().rational.backend().data(), direction);
  }
  BigFloat(const BigFloat&) = delete;
  BigFloat& operator=(const BigFloat&) = delete;
  ~BigFloat() { mpfr_clear(value_); }

  mpfr_ptr get() { return value_; }

  /// For a value in [0, 1]. One below 2^-precision is moved outward, or its exact form could be very long.
  void keep_short(mpfr_rnd_t direction) {
    const mpfr_prec_t precision = mpfr_get_prec(value_);
    if (mpfr_cmp_ui_2exp(value_, 1, -precision) < 0)
      mpfr_set_ui_2exp(value_, direction == MPFR_RNDD ? 0 : 1, -precision, direction);
  }

  Exact exact() {
    Exact::Parts parts;
    mpfr_get_q(parts.rational.backend().data(), value_);
    return Exact(std::move(parts));
  }

 private:
  mpfr_t value_;
};

mpfr_rnd_t opposite(mpfr_rnd_t direction) { return direction == MPFR_RNDD ? MPFR_RNDU : MPFR_RNDD; }

Exact shortened(const Exact& x, Rounding rounding) {
  return x.bits() > 16384 ? x.round(Exact(2).pow(512), rounding) : x;
}

}  // namespace

Enclosure operator+(const Enclosure& a, const Enclosure& b) {
  return {shortened(a.lower + b.lower, Rounding::down), shortened(a.upper + b.upper, Rounding::up)};
}

Enclosure operator*(const Exact& factor, const Enclosure& a) {
  return factor.sign() >= 0 ? Enclosure(factor * a.lower, factor * a.upper)
                            : Enclosure(factor * a.upper, factor * a.lower);
}

Enclosure operator*(const Enclosure& a, const Enclosure& b) {
  const Enclosure low = a.lower * b;
  const Enclosure high = a.upper * b;
  return {std::min(low.lower, high.lower), std::max(low.upper, high.upper)};
}

Enclosure exp_minus(const Exact& x, std::size_t precision) { return times_exp_minus(1, x, precision); }

Enclosure times_exp_minus(const Exact& factor, const Exact& x, std::size_t precision) {
  if (x.is_zero()) return factor;
  precision += factor.floor().bits();
  const auto size = [&](mpfr_rnd_t direction) {
    BigFloat value(-x, precision, direction);
    mpfr_exp(value.get(), value.get(), direction);
    value.keep_short(direction);
    mpfr_mul(value.get(), value.get(), BigFloat(abs(factor), precision, direction).get(), direction);
    return value.exact();
  };
  return factor.sign() >= 0 ? Enclosure(size(MPFR_RNDD), size(MPFR_RNDU))
                            : Enclosure(-size(MPFR_RNDU), -size(MPFR_RNDD));
}

Enclosure unit_power(const Exact& base, const Exact& exponent, std::size_t precision) {
  if (exponent.is_integer() && exponent <= 64) return base.pow(exponent.to_integer());
  if (base.is_zero()) return base;
  const auto bound = [&](mpfr_rnd_t direction) {
    BigFloat value(base, precision, direction);
    BigFloat power(exponent, precision, opposite(direction));
    mpfr_pow(value.get(), value.get(), power.get(), direction);
    value.keep_short(direction);
    return value.exact();
  };
  return {bound(MPFR_RNDD), bound(MPFR_RNDU)};
}

Interval unit_power(const Interval& base, const Interval& exponent) {
  const auto bound = [](double x, double y, mpfr_rnd_t direction) {
    BigFloat value(DBL_MANT_DIG);
    BigFloat power(DBL_MANT_DIG);
    mpfr_set_d(value.get(), std::clamp(x, 0.0, 1.0), direction);
    mpfr_set_d(power.get(), std::max(y, 0.0), direction);
    mpfr_pow(value.get(), value.get(), power.get(), direction);
    return mpfr_get_d(value.get(), direction);
  };
  return {bound(base.lower(), exponent.upper(), MPFR_RNDD), bound(base.upper(), exponent.lower(), MPFR_RNDU)};
}

}  // namespace cutdensity
