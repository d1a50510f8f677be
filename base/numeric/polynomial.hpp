#pragma once

#include <initializer_list>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/numeric/exact.hpp"

namespace cutdensity {

/// A polynomial in one variable, with coefficients in ascending powers.
template <class Number>
class PolynomialOver {
 public:
  PolynomialOver() = default;
  PolynomialOver(std::initializer_list<Number> coefficients) : PolynomialOver(std::vector<Number>(coefficients)) {}
  explicit PolynomialOver(std::vector<Number> coefficients) : coefficients_(std::move(coefficients)) {
    if constexpr (std::is_same_v<Number, Exact>) {
      while (!coefficients_.empty() && coefficients_.back().is_zero()) coefficients_.pop_back();
    }
  }

  /// One more than the degree; 0 for the zero polynomial.
  [[nodiscard]] std::size_t size() const { return coefficients_.size(); }
  [[nodiscard]] bool is_zero() const { return coefficients_.empty(); }
  [[nodiscard]] const std::vector<Number>& coefficients() const { return coefficients_; }
  Number operator[](std::size_t power) const { return power < size() ? coefficients_[power] : Number(); }

  Number operator()(const Number& x) const {
    if (is_zero()) return Number();
    Number value = coefficients_.back();
    for (std::size_t i = size() - 1; i-- > 0;) value = value * x + coefficients_[i];
    return value;
  }

  [[nodiscard]] PolynomialOver derivative() const {
    std::vector<Number> result;
    for (std::size_t i = 1; i < size(); ++i) result.push_back(coefficients_[i] * Number(static_cast<int>(i)));
    return PolynomialOver(std::move(result));
  }

  /// The antiderivative that vanishes at 0.
  [[nodiscard]] PolynomialOver antiderivative() const {
    std::vector<Number> result(size() + 1);
    for (std::size_t i = 0; i < size(); ++i) result[i + 1] = coefficients_[i] / Number(static_cast<int>(i + 1));
    return PolynomialOver(std::move(result));
  }

  [[nodiscard]] Number integral(const Number& from, const Number& to) const {
    const PolynomialOver primitive = antiderivative();
    return primitive(to) - primitive(from);
  }

  /// The polynomial t -> p(origin + scale * t).
  [[nodiscard]] PolynomialOver substituted(const Number& origin, const Number& scale) const {
    std::vector<Number> c = coefficients_;
    for (std::size_t first = 0; first + 1 < size(); ++first) {
      for (std::size_t i = size() - 1; i-- > first;) c[i] += origin * c[i + 1];
    }
    Number power = scale;
    for (std::size_t i = 1; i < size(); ++i) c[i] *= i == 1 ? power : power *= scale;
    return PolynomialOver(std::move(c));
  }

  friend PolynomialOver operator+(const PolynomialOver& a, const PolynomialOver& b) {
    std::vector<Number> sum(std::max(a.size(), b.size()));
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = a[i] + b[i];
    return PolynomialOver(std::move(sum));
  }
  friend PolynomialOver operator-(const PolynomialOver& a, const PolynomialOver& b) { return a + Number(-1) * b; }
  friend PolynomialOver operator*(const Number& factor, const PolynomialOver& a) {
    std::vector<Number> product = a.coefficients_;
    for (Number& c : product) c *= factor;
    return PolynomialOver(std::move(product));
  }
  friend PolynomialOver operator*(const PolynomialOver& a, const PolynomialOver& b) {
    if (a.is_zero() || b.is_zero()) return {};
    std::vector<Number> product(a.size() + b.size() - 1);
    for (std::size_t i = 0; i < a.size(); ++i) {
      for (std::size_t j = 0; j < b.size(); ++j) product[i + j] += a.coefficients_[i] * b.coefficients_[j];
    }
    return PolynomialOver(std::move(product));
  }
  friend bool operator==(const PolynomialOver& a, const PolynomialOver& b) {
    return a.coefficients_ == b.coefficients_;
  }

 private:
  std::vector<Number> coefficients_;
};

using Polynomial = PolynomialOver<Exact>;
using IntervalPolynomial = PolynomialOver<Interval>;

IntervalPolynomial enclose(const Polynomial& p);

/// p as a function of t in [-1, 1], which sweeps [from, to]. Its coefficients are small even on a narrow range.
Polynomial centred(const Polynomial& p, const Exact& from, const Exact& to);

/// Encloses p on the interval x, by Taylor expansions on `parts` equal parts of it.
Interval range_of(const IntervalPolynomial& p, const Interval& x, int parts);

/// s and g with p = s * s * g, where g has no repeated root.
std::pair<Polynomial, Polynomial> split_square(const Polynomial& p);

/// A point of [from, to] where p < 0, or nothing if there is none. Exact, for every degree.
std::optional<Exact> find_negative(const Polynomial& p, const Exact& from, const Exact& to);

}  // namespace cutdensity
