#pragma once

#include <string>
#include <vector>

#include "densities/paper_family.hpp"

namespace cutdensity {

/// A bound on the cut density at u1 <= u2, as A(u1) + B(u2) + C(s) with s = u1 + u2:
///   A = first + first_phi * phi,   B = second + second_phi * phi,
///   C = sum + moment0 * M_0(a) + moment1(s) * M_1(a),   a = (1 - s) / b.
/// M_j is in numeric/exponential_moments.hpp. The one product u1 u2 is written as (s^2 - u1^2 - u2^2) / 2.
struct SeparableBound {
  Polynomial first;
  Polynomial second;
  Polynomial sum;
  Exact first_phi;
  Exact second_phi;
  Exact moment0;
  Polynomial moment1;  ///< Of degree at most 1.
};

/// Which of u1 <= u2 exceed b, and whether some other coordinate does.
struct Position {
  bool first_large = false;
  bool second_large = false;
  bool other_large = false;
};

// The paper's lemmas, with thresholds uniform on [0, b]. Each bounds its scheme for every k, or for
// the k that it is given.
SeparableBound exponential_clocks_bound();
SeparableBound single_threshold_bound(Position position, Terminals terminals = {});
SeparableBound descending_thresholds_bound(Position position, const Exact& b);
SeparableBound independent_thresholds_bound(Position position, const Exact& b);

/// One case of the corollary: a bound, and the points (u1, u2) for which it is stated.
struct CaseBound {
  std::string name;
  Position position;
  SeparableBound bound;
  Exact b;
  Exact sum_limit;  ///< The case lies in u1 + u2 <= sum_limit.

  /// Whether u1 (end 0) or u2 (end 1) can lie in this piece of phi.
  [[nodiscard]] bool admits(std::size_t end, const Piece& piece) const;
  /// A (end 0) or B (end 1) on a piece of phi.
  [[nodiscard]] Polynomial term(std::size_t end, const Piece& piece) const;
  /// Encloses the bound, given phi at both coordinates.
  [[nodiscard]] Enclosure at(const Exact& u1, const Exact& u2, const Exact& phi1, const Exact& phi2) const;
};

CaseBound case_one(const PaperMixture& mixture);
CaseBound case_two(const PaperMixture& mixture);
CaseBound case_three(const PaperMixture& mixture);
CaseBound case_four(const PaperMixture& mixture);
CaseBound case_five(const PaperMixture& mixture);

/// The cases whose domain has an inside. Their closures cover the simplex, for every k.
std::vector<CaseBound> occurring_cases(const PaperMixture& mixture);

}  // namespace cutdensity
