#pragma once

// Taylor models on the cube [-1, 1]^n: at each point of interest, a function is within `error` of a polynomial.
// The coefficients are doubles, and each operation adds a bound on its own rounding to the error.

#include <cmath>

#include "basis.hpp"
#include "numbers.hpp"

#ifdef __FAST_MATH__
#error "the error bounds need IEEE 754 arithmetic"
#endif

namespace recheck {

constexpr std::size_t kMostDegree = 10;

struct Model {
  const Basis* basis;
  std::vector<double> c;  ///< Those of the degrees above its own are left off.
  double error = 0;       ///< A NaN or an overflow anywhere makes it NaN or infinite.

  Model(const Basis& monomials, const Near& constant) : basis(&monomials), c{constant.value}, error(constant.error) {}

  /// centre + radius * t_l
  Model(const Basis& monomials, const Near& centre, const Near& radius, std::size_t l) : Model(monomials, centre) {
    c.resize(basis->end[1]);
    c[1 + l] = radius.value;
    error = up(error + radius.error);
  }

  [[nodiscard]] double operator[](std::size_t i) const { return i < c.size() ? c[i] : 0; }

  [[nodiscard]] std::size_t degree() const { return basis->degree(c.size() - 1); }

  /// Bounds the terms from monomial `first` on, and before `last`.
  [[nodiscard]] double norm(std::size_t first = 0, std::size_t last = SIZE_MAX) const {
    double sum = 0;
    last = std::max(first, std::min(last, c.size()));
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = first; i < last; ++i) sum += std::abs(c[i]);
    return up(sum);
  }

  [[nodiscard]] Ball range() const { return Near(c[0], up(norm(1) + error)).ball(); }

  /// Adds factor * other.
  Model& add(const Near& factor, const Model& other) {
    c.resize(std::max(c.size(), other.c.size()));
    double size = 0;
    double sum = 0;
#pragma omp simd reduction(+ : size, sum)
    for (std::size_t i = 0; i < other.c.size(); ++i) {
      size += std::abs(other.c[i]);
      sum += std::abs(c[i] += factor.value * other.c[i]);
    }
    const double scale = up(std::abs(factor.value));
    error =
        up(error + (factor.error + kRounding * scale) * up(size + other.error) + scale * other.error + kRounding * sum);
    return *this;
  }

  friend Model operator+(Model a, const Model& b) { return std::move(a.add(1, b)); }
  friend Model operator-(Model a, const Model& b) { return std::move(a.add(-1, b)); }
  friend Model operator*(const Model& a, const Near& factor) { return std::move(Model(*a.basis, 0).add(factor, a)); }

  /// It is quicker with the sparser factor first. A monomial of degree d is a product in at most 2^d ways.
  friend Model operator*(const Model& a, const Model& b) {
    const Basis& monomials = *a.basis;
    const std::size_t top = monomials.top;
    Model result(monomials, 0);
    result.c.resize(monomials.end[std::min(top, a.degree() + b.degree())]);
    std::array<double, kMostDegree + 1> dropped = {};  // What a term of each degree takes past the top.
    for (std::size_t d = 1; d <= top; ++d)
      dropped[d] = dropped[d - 1] + b.norm(monomials.end[top - d], monomials.end[top - d + 1]);
    for (std::size_t i = 0; i < a.c.size(); ++i) {
      const double term = a.c[i];
      if (term == 0) continue;
      const std::vector<Basis::Index>& places = monomials.product[i];
      const std::size_t count = std::min(places.size(), b.c.size());
      for (std::size_t j = 0; j < count; ++j) result.c[places[j]] += term * b.c[j];
      result.error += std::abs(term) * dropped[monomials.degree(i)];
    }
    const double size = up(dropped[top] + std::abs(b.c[0]));
    const double rounding = kRounding * static_cast<double>(1U << top) / 16;
    result.error = up(result.error + a.error * (size + b.error) + a.norm() * (b.error + rounding * size));
    return result;
  }

  /// Variable l becomes centre + radius t. A term grows by the factor reach^degree at most, and meets 4 roundings for
  /// each degree. An error in the new variable counts through the derivative.
  void zoom(std::size_t l, const Near& centre, const Near& radius) {
    const std::size_t top = degree();
    const double reach =
        std::max(1.0, up(std::abs(centre.value) + std::abs(radius.value) + centre.error + radius.error));
    double miss = norm(1) * static_cast<double>(top) * (kRounding + centre.error + radius.error);
    std::array<double, kMostDegree + 1> scale = {1};
    for (std::size_t d = 1; d <= top; ++d) {
      scale[d] = scale[d - 1] * radius.value;
      miss *= reach;
    }
    error = up(error + miss + kRounding * std::abs(c[0]));
    const std::vector<std::uint8_t>& power = basis->power[l];
    for (std::size_t first = 0; first < top; ++first) {  // Horner's rule, repeated, shifts by the centre.
      for (std::size_t i = basis->end[top - 1]; i-- > (first == 0 ? 0 : basis->end[first - 1]);) {
        if (power[i] >= first) c[i] += centre.value * c[basis->raised[l][i]];
      }
    }
    for (std::size_t i = 0; i < c.size(); ++i) c[i] *= scale[power[i]];
  }

  /// In a basis with as many variables and a top that is no higher.
  [[nodiscard]] Model truncated(const Basis& lower) const {
    Model result(lower, {0, up(error + norm(lower.factors.size()))});
    result.c.assign(c.begin(), c.begin() + static_cast<std::ptrdiff_t>(std::min(c.size(), lower.factors.size())));
    return result;
  }

  /// Only steers.
  [[nodiscard]] double about(const std::vector<double>& t) const {
    double sum = 0;
    for (std::size_t i = 0; i < c.size(); ++i) {
      double term = c[i];
      for (const std::size_t l : basis->factors[i]) term *= t[l];
      sum += term;
    }
    return sum;
  }

  [[nodiscard]] Ball at(const std::vector<Ball>& t) const {
    Ball sum = Near(0, error).ball();
    for (std::size_t i = 0; i < c.size(); ++i) {
      Ball term = c[i];
      for (const std::size_t l : basis->factors[i]) term = term * t[l];
      sum = sum + term;
    }
    return sum;
  }
};

/// Functions of one model x, by their Taylor series about a centre.
class Expansion {
 public:
  /// `reach` may say how far x is from the centre, at most.
  Expansion(const Model& x, double centre, double reach = HUGE_VAL)
      : powers_{Model(*x.basis, 1), x - Model(*x.basis, centre)},
        reach_(std::fmin(reach, up(powers_[1].norm() + powers_[1].error))) {
    while (powers_.size() <= x.basis->top) powers_.push_back(powers_[1] * powers_.back());
  }

  /// `series` has the terms up to the top degree. At distance d from the centre, the function differs from that by at
  /// most rest * d^(top + 1).
  [[nodiscard]] Model of(const std::vector<Near>& series, const Near& rest) const {
    Model result(*powers_[0].basis, {0, up(std::abs(rest.value) + rest.error)});
    for (std::size_t j = 0; j < powers_.size(); ++j) result.error = up(result.error * reach_);
    for (std::size_t j = 0; j < powers_.size(); ++j) result.add(series[j], powers_[j]);
    return result;
  }

 private:
  std::vector<Model> powers_;
  double reach_;
};

}  // namespace recheck
