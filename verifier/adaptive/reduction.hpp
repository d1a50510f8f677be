// How the simplex, in any dimension, is reduced to a few variables. docs/proof.md proves it: Lemma (reduction).
//
// The *kept* coordinates are u1, u2 and the others above some alpha. The *rest* is all the others. It enters the
// density only through its total r, and perhaps through w, the sum of its u^2 / alpha: Lemma (sum of squares).
#pragma once

#include "base/numeric/monomials.hpp"
#include "densities/mixture.hpp"

namespace cutdensity {

/// What is known about the rest. The squares cost one more variable, and give a tighter bound where F bends near 0.
enum class RestModel { total, total_and_squares };

/// Formulas are linear in two quantities of the rest, which are both at least 0: r - w, and w. Without the squares,
/// they are r and 0.
template <class Number>
using PerRestQuantity = std::array<Number, 2>;
inline constexpr std::size_t kTotalLessSquares = 0;
inline constexpr std::size_t kSquares = 1;

/// Which reduction to make. Every feasible plan gives a sound bound for its number of terminals.
struct Plan {
  Terminals terminals = {};
  Exact alpha = {};  ///< 0 keeps all k coordinates, and leaves no rest.
  RestModel rest = RestModel::total;
  std::size_t most_cells = SIZE_MAX;  ///< With more knots than this, runs of cells are bounded together.

  [[nodiscard]] bool keeps_all() const { return alpha.is_zero(); }
  [[nodiscard]] bool has_squares() const { return rest == RestModel::total_and_squares; }
  /// It needs at most kMaxVariables variables, and if it has a rest then k leaves a coordinate for it.
  [[nodiscard]] bool is_feasible() const;
  friend bool operator==(const Plan&, const Plan&) = default;
};

/// A plan, and the cells into which the mixture's knots cut each coordinate.
struct Reduction : Plan {
  /// Throws std::logic_error unless the plan is feasible.
  Reduction(const Mixture& mixture, const Plan& plan);
  /// Not for an upper bound, and no plan gives it. Its models stand only for the points whose rest is spread over ever
  /// more terminals, and bound the density there from both sides.
  static Reduction with_rest_spread_evenly(const Mixture& mixture, const Exact& alpha);

  std::vector<Exact> knots;
  std::vector<Interval> at_knot;
  std::vector<Interval> centre;  ///< In cell c, u = centre[c] + radius[c] * s with s in [-1, 1].
  std::vector<Interval> radius;
  Interval alpha_range;
  std::uint32_t first_other_cell = 0;  ///< The one that begins at alpha.
  std::size_t most_coordinates = 2;    ///< That are kept.
  bool is_coarse = false;              ///< Some knot of the mixture lies inside a cell.
  bool rest_is_spread_evenly = false;

  [[nodiscard]] std::uint32_t cell_count() const { return static_cast<std::uint32_t>(centre.size()); }
};

}  // namespace cutdensity
