#pragma once

// Decides exactly whether a polynomial is nonnegative on an interval. Coefficients are in ascending powers.

#include <algorithm>
#include <optional>

#include "numbers.hpp"

namespace recheck {

using Polynomial = std::vector<Surd>;

inline Polynomial without_leading_zeros(Polynomial p) {
  while (!p.empty() && p.back().sign() == 0) p.pop_back();
  return p;
}

/// The quotient and the remainder. The divisor's last coefficient is not 0.
inline std::pair<Polynomial, Polynomial> divide(Polynomial p, const Polynomial& divisor) {
  Polynomial quotient(p.size() - std::min(p.size(), divisor.size() - 1));
  for (std::size_t i = quotient.size(); i-- > 0;) {
    quotient[i] = p[i + divisor.size() - 1] * divisor.back().inverse();
    for (std::size_t j = 0; j < divisor.size(); ++j) p[i + j] = p[i + j] - quotient[i] * divisor[j];
  }
  return {quotient, without_leading_zeros(p)};
}

/// p over the largest square of a polynomial that divides it. It has the sign of p, and no repeated root.
/// A root of order m in p has order m - 1 in g = gcd(p, p'). So p / g has each root once, and those of even order in p
/// are those of odd order in g.
inline Polynomial odd_part(const Polynomial& p) {
  if (p.size() <= 2) return p;
  Polynomial gcd = p;
  Polynomial rest;
  for (std::size_t j = 1; j < p.size(); ++j) rest.push_back(p[j] * Surd{mpq_class(static_cast<unsigned long>(j))});
  while (!rest.empty()) {
    const Polynomial monic = divide(rest, {rest.back()}).first;
    rest = divide(gcd, monic).second;
    gcd = monic;
  }
  return divide(divide(p, gcd).first, odd_part(gcd)).first;
}

/// p is nonnegative on [a, b] if (1 + x)^n p((a + b x) / (1 + x)) has no negative coefficient. The first and the last
/// are p(a) and p(b). Otherwise it halves the interval, and gives up after this many halvings.
inline std::optional<bool> by_halving(const Polynomial& p, const Surd& a, const Surd& b, int halvings) {
  Polynomial sum = {p.back()};
  Polynomial binomials = {Surd{1}};
  for (std::size_t j = p.size() - 1; j-- > 0;) {
    sum.emplace_back();
    binomials.emplace_back();
    for (std::size_t i = sum.size(); i-- > 0;) {
      if (i > 0) binomials[i] = binomials[i] + binomials[i - 1];
      sum[i] = sum[i] * a + (i > 0 ? sum[i - 1] * b : Surd{}) + binomials[i] * p[j];
    }
  }
  if (sum.front().sign() < 0 || sum.back().sign() < 0) return false;
  if (std::all_of(sum.begin(), sum.end(), [](const Surd& c) { return c.sign() >= 0; })) return true;
  if (halvings == 0) return std::nullopt;
  const Surd middle = (a + b) * Surd{mpq_class(1, 2)};
  const std::optional<bool> left = by_halving(p, a, middle, halvings - 1);
  return left == true ? by_halving(p, middle, b, halvings - 1) : left;
}

/// Halving never ends at a point where p touches 0, so that is divided out first if a few halvings do not tell.
inline bool is_nonnegative(const Polynomial& p, const Surd& a, const Surd& b) {
  constexpr int kFewHalvings = 8;
  constexpr int kManyHalvings = 5000;  // More than a config's numbers have bits.
  std::optional<bool> known = by_halving(p, a, b, kFewHalvings);
  if (!known) known = by_halving(odd_part(without_leading_zeros(p)), a, b, kManyHalvings);
  if (!known) throw OutOfReach("a density comes too near 0 inside a piece to show that it is nonnegative");
  return *known;
}

}  // namespace recheck
