// Taylor models in one variable on [-1, 1], and sums of those. lane_numbers-inl.hpp has the inclusion rule.

#if defined(CUTDENSITY_LANE_CURVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_LANE_CURVES_INL
#undef CUTDENSITY_LANE_CURVES_INL
#else
#define CUTDENSITY_LANE_CURVES_INL
#endif

#include "base/numeric/lane_numbers-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// The norm of a polynomial is the sum of its absolute coefficients, and bounds it on the cube.
struct Curve {
  std::array<Lanes, kMaxDegree + 1> c;
  Lanes error;
  std::size_t size;
  std::size_t degree;  ///< Terms past it go into the error.

  /// The norm without the constant.
  [[nodiscard]] HWY_INLINE Lanes variation() const {
    Lanes sum = all(0);
    for (std::size_t j = 1; j < size; ++j) sum = sum + hn::Abs(c[j]);
    return sum;
  }
  [[nodiscard]] HWY_INLINE Lanes norm() const { return hn::Abs(c[0]) + variation(); }
  [[nodiscard]] HWY_INLINE Range range() const { return Range::around(c[0], variation() + error); }
  /// For a curve from load_curve: encloses its value at t = -1.
  [[nodiscard]] HWY_INLINE Range at_left() const {
    Lanes sum = c[size - 1];
    for (std::size_t j = size - 1; j-- > 0;) sum = c[j] - sum;
    return Range::around(sum, error);
  }
};

HWY_INLINE Curve constant_curve(const Ball& value, std::size_t degree) {
  Curve curve;
  curve.c[0] = value.value;
  curve.error = value.error;
  curve.size = 1;
  curve.degree = degree;
  return curve;
}

/// A stored curve at centre + radius * t, which stays in [-1, 1]. store_curve has counted the roundings.
HWY_INLINE Curve load_curve(std::span<const LaneRow> rows, std::size_t lane, double centre, double radius,
                            std::size_t degree) {
  const std::size_t terms = rows.size() - 1;
  std::array<Lanes, kMostCurveTerms> c;
  for (std::size_t j = 0; j < terms; ++j) c[j] = load(&rows[j][lane]);
  for (std::size_t first = 0; first + 1 < terms; ++first) {
    for (std::size_t j = terms - 1; j-- > first;) c[j] = c[j] + all(centre) * c[j + 1];
  }
  Curve curve = constant_curve({all(0), load(&rows[terms][lane])}, degree);
  curve.size = std::min(terms, degree + 1);
  double power = 1;
  for (std::size_t j = 0; j < terms; ++j, power *= radius) {
    if (j <= degree) curve.c[j] = c[j] * all(power);
    if (j > degree) curve.error = curve.error + hn::Abs(c[j] * all(power));
  }
  return curve;
}

HWY_INLINE Curve operator*(const Ball& factor, const Curve& a) {
  const Lanes norm = a.norm();
  const Lanes size = hn::Abs(factor.value);
  Curve result =
      constant_curve({all(0), carried_error(size, factor.error, norm, a.error) + rounding(1, size * norm)}, a.degree);
  result.size = a.size;
  for (std::size_t j = 0; j < a.size; ++j) result.c[j] = factor.value * a.c[j];
  return result;
}

/// a + sign * b, for a sign of 1 or -1.
HWY_INLINE Curve signed_sum(const Curve& a, double sign, const Curve& b) {
  Curve result = constant_curve(exact(0), a.degree);
  result.size = std::max(a.size, b.size);
  for (std::size_t j = 0; j < result.size; ++j)
    result.c[j] = (j < a.size ? a.c[j] : all(0)) + (j < b.size ? all(sign) * b.c[j] : all(0));
  result.error = a.error + b.error + rounding(1, result.norm());
  return result;
}
HWY_INLINE Curve operator+(const Curve& a, const Curve& b) { return signed_sum(a, 1, b); }
HWY_INLINE Curve operator-(const Curve& a, const Curve& b) { return signed_sum(a, -1, b); }
HWY_INLINE Curve operator-(double a, const Curve& b) { return constant_curve(exact(a), b.degree) - b; }

HWY_INLINE Curve operator*(const Curve& a, const Curve& b) {
  const Lanes norm_a = a.norm();
  const Lanes norm_b = b.norm();
  // A term is 1 product, and goes through at most `degree` sums.
  Curve result = constant_curve(
      {all(0), carried_error(norm_a, a.error, norm_b, b.error) + rounding(a.degree + 1, norm_a * norm_b)}, a.degree);
  result.size = std::min(a.size + b.size - 1, a.degree + 1);
  for (std::size_t power = 0; power + 1 < a.size + b.size; ++power) {
    Lanes sum = all(0);
    for (std::size_t j = power < b.size ? 0 : power + 1 - b.size; j < std::min(a.size, power + 1); ++j)
      sum = sum + a.c[j] * b.c[power - j];
    if (power <= a.degree) result.c[power] = sum;
    if (power > a.degree) result.error = result.error + hn::Abs(sum);
  }
  return result;
}

/// Exchanges two curves in some of the lanes. Nothing is rounded.
HWY_INLINE void swap_where(hn::Mask<LaneTag> mask, Curve& a, Curve& b) {
  const auto swap = [mask](Lanes& x, Lanes& y) HWY_ATTR {
    const Lanes old = x;
    x = hn::IfThenElse(mask, y, old);
    y = hn::IfThenElse(mask, old, y);
  };
  while (a.size < b.size) a.c[a.size++] = all(0);
  while (b.size < a.size) b.c[b.size++] = all(0);
  for (std::size_t j = 0; j < a.size; ++j) swap(a.c[j], b.c[j]);
  swap(a.error, b.error);
}

HWY_INLINE Curve power_of(Curve base, std::size_t exponent) {
  Curve result = constant_curve(exact(1), base.degree);
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = result * base;
    if (exponent > 1) base = base * base;
  }
  return result;
}

/// e^(rate * t), for a degree of at least 3. The error is infinite unless |rate| <= 4.
HWY_INLINE Curve exponential_curve(Lanes rate, std::size_t degree) {
  Curve result = constant_curve(exact(1), degree);
  result.size = degree + 1;
  Lanes power = rate;
  for (std::size_t j = 1; j <= degree; ++j, power = power * rate) result.c[j] = power * inverse_factorial(j).value;
  // Later terms fall by |rate| / 5 or more, and 1 / (1 - |rate| / 5) <= 1 + |rate|. Term j has j + 1 roundings.
  const Lanes tail = hn::Abs(power) * inverse_factorial(degree + 1).value * (all(1) + hn::Abs(rate));
  result.error = hn::IfThenElse(hn::Abs(rate) <= all(4), tail + rounding(degree + 1, result.norm()), all(kInfinity));
  return result;
}

/// A sum of curves, each in its own variable.
struct Separable {
  Ball constant;                                                   ///< With all of the error.
  std::array<std::array<Lanes, kMaxDegree + 1>, kMaxVariables> c;  ///< c[l][j] multiplies t_l^j, for 0 < j <= top[l].
  std::array<std::uint8_t, kMaxVariables> top = {};
  std::size_t variables = 0;  ///< No later one occurs.

  Separable() : constant(exact(0)) {}
  HWY_INLINE Separable(std::size_t variable, const Curve& curve)
      : constant{curve.c[0], curve.error}, variables(variable + 1) {
    top[variable] = static_cast<std::uint8_t>(curve.size - 1);
    for (std::size_t j = 1; j < curve.size; ++j) c[variable][j] = curve.c[j];
  }

  HWY_INLINE void add(std::size_t variable, const Curve& curve) {
    constant = constant + Ball{curve.c[0], curve.error};
    for (std::size_t j = 1; j < curve.size; ++j) add_term(variable, j, curve.c[j]);
  }
  /// Adds factor times an affine function of the first `count` variables.
  HWY_INLINE void add(const Ball& factor, const AffineModel& line, std::size_t count) {
    constant = constant + factor * Ball{all(line.value.constant), all(line.error)};
    for (std::size_t l = 0; l < count; ++l) add_term(l, 1, factor.value * all(line.value.slope[l]));
    const Lanes reach = all(line.value.variation());
    constant.error = constant.error + factor.error * reach + rounding(1, hn::Abs(factor.value) * reach);
  }

  [[nodiscard]] HWY_INLINE Lanes variation(std::size_t l) const {
    Lanes sum = all(0);
    for (std::size_t j = 1; j <= top[l]; ++j) sum = sum + hn::Abs(c[l][j]);
    return sum;
  }
  [[nodiscard]] HWY_INLINE Lanes variation() const {
    Lanes sum = all(0);
    for (std::size_t l = 0; l < variables; ++l) sum = sum + variation(l);
    return sum;
  }
  [[nodiscard]] HWY_INLINE Lanes norm() const { return hn::Abs(constant.value) + variation(); }
  [[nodiscard]] HWY_INLINE Range range() const { return Range::around(constant.value, variation() + constant.error); }

 private:
  /// Powers come in ascending order.
  HWY_INLINE void add_term(std::size_t l, std::size_t j, Lanes term) {
    variables = std::max(variables, l + 1);
    if (j > top[l]) {
      top[l] = static_cast<std::uint8_t>(j);
      c[l][j] = term;
    } else {
      c[l][j] = c[l][j] + term;
      constant.error = constant.error + rounding(1, hn::Abs(c[l][j]));
    }
  }
};

/// e^-x for an affine x, as a product of one curve for each variable.
HWY_INLINE void exp_minus(const Separable& x, std::size_t degree, std::array<Curve, kMaxVariables>& factors) {
  for (std::size_t l = 0; l < x.variables; ++l) factors[l] = exponential_curve(hn::Neg(x.c[l][1]), degree);
  factors[0] = exp_minus(x.constant) * factors[0];
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
