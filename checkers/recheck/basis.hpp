#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <mutex>
#include <vector>

namespace recheck {

/// The monomials up to a top degree: the constant, then the variables, then the rest by degree. So a monomial has the
/// same number in every basis with as many variables.
struct Basis {
  using Index = std::uint32_t;

  /// It is made once, and lasts.
  static const Basis& of(std::size_t variables, std::size_t top) {
    static std::map<std::pair<std::size_t, std::size_t>, Basis> all;
    static std::mutex guard;
    const std::lock_guard<std::mutex> lock(guard);
    return all.try_emplace({variables, top}, variables, top).first->second;
  }

  Basis(std::size_t count, std::size_t top_degree)
      : variables(count), top(top_degree), factors(1), power(count), raised(count), end(top + 1) {
    std::map<std::vector<Index>, Index> number;
    for (std::size_t i = 0; degree(i) < top; ++i) {
      for (Index l = 0; l < variables; ++l) {
        std::vector<Index> next = factors[i];
        next.insert(std::upper_bound(next.begin(), next.end(), l), l);
        const auto [place, is_new] = number.emplace(next, factors.size());
        if (is_new) factors.push_back(next);
        raised[l].push_back(place->second);
      }
    }
    for (std::size_t i = 0; i < factors.size(); ++i) {
      end[degree(i)] = i + 1;
      for (Index l = 0; l < variables; ++l)
        power[l].push_back(static_cast<std::uint8_t>(std::count(factors[i].begin(), factors[i].end(), l)));
    }
    product.resize(factors.size());
    for (std::size_t i = 0; i < factors.size(); ++i) {
      for (Index j = 0; j < end[top - degree(i)]; ++j) {
        Index both = j;
        for (const Index l : factors[i]) both = raised[l][both];
        product[i].push_back(both);
      }
    }
  }

  [[nodiscard]] std::size_t degree(std::size_t i) const { return factors[i].size(); }

  std::size_t variables;
  std::size_t top;
  std::vector<std::vector<Index>> factors;       ///< A monomial's variables, ascending and with repeats.
  std::vector<std::vector<std::uint8_t>> power;  ///< power[l][i] is that of variable l in monomial i.
  std::vector<std::vector<Index>> raised;        ///< raised[l][i] is variable l times monomial i, below the top.
  std::vector<std::size_t> end;                  ///< The number of monomials up to each degree.
  std::vector<std::vector<Index>> product;       ///< product[i][j], for the j that keep it within the top.
};

}  // namespace recheck
