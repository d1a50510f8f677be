#pragma once

// Taylor models on the cube [-1, 1]^n: at each point of interest, a function is within `error` of a polynomial.
// The coefficients are doubles, and each operation adds a bound on its own rounding to the error.

#include <cmath>
#include <map>

#include "numbers.hpp"

#ifdef __FAST_MATH__
#error "the error bounds need IEEE 754 arithmetic"
#endif

namespace recheck {

constexpr std::size_t kDegree = 4;

/// The monomials of degree at most kDegree: the constant, then the variables, then the rest by degree.
struct Basis {
  explicit Basis(std::size_t count) : variables(count), powers(1, std::vector<std::size_t>(count)), degree(1) {
    std::map<std::vector<std::size_t>, std::size_t> index = {{powers[0], 0}};
    for (std::size_t i = 0; degree[i] < kDegree; ++i) {
      for (std::size_t l = 0; l < variables; ++l) {
        std::vector<std::size_t> next = powers[i];
        ++next[l];
        if (!index.emplace(next, powers.size()).second) continue;
        powers.push_back(next);
        degree.push_back(degree[i] + 1);
      }
    }
    product.resize(powers.size());
    for (std::size_t i = 0; i < powers.size(); ++i) {
      end[degree[i]] = i + 1;
      for (std::size_t j = 0; j < powers.size() && degree[i] + degree[j] <= kDegree; ++j) {
        std::vector<std::size_t> sum = powers[i];
        for (std::size_t l = 0; l < variables; ++l) sum[l] += powers[j][l];
        product[i].push_back(index.at(sum));
      }
    }
  }

  std::size_t variables;
  std::vector<std::vector<std::size_t>> powers;
  std::vector<std::size_t> degree;
  std::array<std::size_t, kDegree + 1> end = {};  ///< The number of monomials up to each degree.
  std::vector<std::vector<std::size_t>> product;  ///< product[i][j], for the j that keep it within the degree.
};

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

  /// Bounds the terms from monomial `first` on.
  [[nodiscard]] double norm(std::size_t first = 0) const {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = first; i < c.size(); ++i) sum += std::abs(c[i]);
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

  /// It is quicker with the sparser factor first.
  friend Model operator*(const Model& a, const Model& b) {
    const Basis& monomials = *a.basis;
    Model result(monomials, 0);
    result.c.resize(
        monomials.end[std::min(kDegree, monomials.degree[a.c.size() - 1] + monomials.degree[b.c.size() - 1])]);
    std::array<double, kDegree + 1> dropped = {};  // What a term of each degree takes past kDegree.
    for (std::size_t d = 1; d <= kDegree; ++d) dropped[d] = b.norm(monomials.end[kDegree - d]);
    for (std::size_t i = 0; i < a.c.size(); ++i) {
      const double term = a.c[i];
      if (term == 0) continue;
      const std::vector<std::size_t>& places = monomials.product[i];
      for (std::size_t j = std::min(places.size(), b.c.size()); j-- > 0;) result.c[places[j]] += term * b.c[j];
      result.error += std::abs(term) * dropped[monomials.degree[i]];
    }
    const double size = up(dropped[kDegree] + std::abs(b.c[0]));
    result.error = up(result.error + a.error * (size + b.error) + a.norm() * (b.error + kRounding * size));
    return result;
  }

  /// The model on one half of the cube: variable l becomes (side + t) / 2, with side 1 or -1. That does not raise the
  /// norm, and a term meets at most 2 kDegree roundings.
  [[nodiscard]] Model half(std::size_t l, double side) const {
    Model result = *this;
    const std::size_t top = basis->degree[c.size() - 1];
    for (std::size_t first = 0; first < top; ++first) {  // Horner's rule, repeated, shifts by side / 2.
      for (std::size_t i = basis->end[top - 1]; i-- > 0;) {
        if (basis->powers[i][l] >= first) result.c[i] += side / 2 * result.c[basis->product[i][1 + l]];
      }
    }
    for (std::size_t i = 0; i < c.size(); ++i) result.c[i] /= 1U << basis->powers[i][l];
    result.error = up(error + kRounding * norm());
    return result;
  }

  [[nodiscard]] Ball at(const std::vector<double>& t) const {
    Ball sum = Near(0, error).ball();
    for (std::size_t i = 0; i < c.size(); ++i) {
      Ball term = c[i];
      for (std::size_t l = 0; l < t.size(); ++l) {
        for (std::size_t n = 0; n < basis->powers[i][l]; ++n) term = term * t[l];
      }
      sum = sum + term;
    }
    return sum;
  }
};

/// Functions of one model x, by their Taylor series about a centre.
class Expansion {
 public:
  Expansion(const Model& x, double centre) : powers_{Model(*x.basis, 1), x - Model(*x.basis, centre)} {
    while (powers_.size() <= kDegree) powers_.push_back(powers_[1] * powers_.back());
  }

  /// `series` has the terms up to kDegree. At distance d from the centre, the function differs from that by at most
  /// rest * d^(kDegree + 1).
  [[nodiscard]] Model of(const std::vector<Near>& series, const Near& rest) const {
    Model result(*powers_[0].basis, {0, up(std::abs(rest.value) + rest.error)});
    const double reach = up(powers_[1].norm() + powers_[1].error);
    for (std::size_t j = 0; j <= kDegree; ++j) result.error = up(result.error * reach);
    for (std::size_t j = 0; j <= kDegree; ++j) result.add(series[j], powers_[j]);
    return result;
  }

 private:
  std::vector<Model> powers_;
};

}  // namespace recheck
