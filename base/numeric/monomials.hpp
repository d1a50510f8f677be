#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace cutdensity {

inline constexpr std::size_t kMaxVariables = 10;
inline constexpr std::size_t kMaxDegree = 6;

/// One number for each variable; the unused ones are 0.
using PerVariable = std::array<double, kMaxVariables>;

/// The monomials of bounded total degree, with the index tables that Taylor models need.
/// They are ordered by degree: index 0 is the constant, and index 1 + l is variable l.
struct Monomials {
  using Index = std::uint16_t;
  using Exponents = std::array<std::uint8_t, kMaxVariables>;
  struct Step {
    Index to;
    Index from;
  };

  /// Needs 1 to kMaxVariables variables, and a degree from 2 to kMaxDegree.
  Monomials(std::size_t variable_count, std::size_t total_degree);
  [[nodiscard]] std::size_t size() const { return exponents.size(); }
  /// The monomials in the first `count` variables whose degree is below `end`, by degree.
  [[nodiscard]] std::span<const Index> among(std::size_t count, std::size_t end) const {
    return {among_[count].data(), among_below_[count][end]};
  }

  std::size_t variables;
  std::size_t degree;
  std::vector<Exponents> exponents;
  /// Monomials of degree d have the indices from start[d] up to start[d + 1].
  std::array<std::size_t, kMaxDegree + 2> start = {};
  /// raised[l][j][i] is monomial i times variable l to the power j, for each i where that stays within the degree.
  std::array<std::array<std::vector<Index>, kMaxDegree + 1>, kMaxVariables> raised;
  /// Monomial i is monomial factor[i].from times variable factor[i].to.
  std::vector<Step> factor;
  /// product[i][j] is monomial i times monomial j, for each j where that stays within the degree.
  std::vector<std::vector<Index>> product;
  /// Doing c[to] += m * c[from] for each step in turn replaces variable l by m plus itself.
  std::array<std::vector<Step>, kMaxVariables> shift;
  /// Each variable's share of the monomial's degree; all 0 below degree 2 and for squares.
  std::vector<PerVariable> share;

 private:
  void list_exponents(Exponents partial, std::size_t variable, std::size_t left);
  void index_variable(std::size_t l);

  std::array<std::vector<Index>, kMaxVariables + 1> among_;
  std::array<std::array<std::size_t, kMaxDegree + 2>, kMaxVariables + 1> among_below_ = {};
};

}  // namespace cutdensity
