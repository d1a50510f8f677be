#pragma once

#include "base/numeric/monomials.hpp"
#include "densities/mixture.hpp"

namespace cutdensity {

/// The largest alpha such that every F is linear on [0, alpha], among the schemes in which small coordinates count.
Exact linear_range(const Mixture& mixture);

/// The number itself if a reduction can keep all its coordinates, and otherwise any number.
inline Terminals enumerable_or_any(Terminals terminals) {
  return terminals.count() <= static_cast<std::int64_t>(kMaxVariables) ? terminals : Terminals();
}

/// Which reduction to make. Without `fine_rest`, every plan gives a sound bound for its number of terminals.
struct Plan {
  Terminals terminals;
  /// 0 keeps all k coordinates. Otherwise u1, u2 and the others above alpha are kept, and k must exceed their number.
  Exact alpha;
  /// Adds a last variable, the lump: the sum of u^2 / alpha over the coordinates that are not kept. It lies between 0
  /// and their sum. What it leaves of that sum is the dust.
  bool lump = false;
  std::size_t most_cells = SIZE_MAX;  ///< With more knots than this, runs of cells are bounded together.
  /// Not for an upper bound. The models then stand for the points whose rest is spread over ever more terminals,
  /// and bound the density there from both sides. Needs any number of terminals, and no lump.
  bool fine_rest = false;
};

/// The coordinates that the adaptive method keeps, and the cells into which the knots cut each of them.
struct Reduction : Plan {
  /// Throws std::logic_error if the plan needs more than kMaxVariables variables.
  Reduction(const Mixture& mixture, const Plan& plan);

  std::vector<Exact> knots;
  std::vector<Interval> at_knot;
  std::vector<Interval> centre;  ///< In cell c, u = centre[c] + radius[c] * s with s in [-1, 1].
  std::vector<Interval> radius;
  Interval alpha_range;
  std::uint32_t first_other_cell = 0;
  std::size_t most_variables = 2;  ///< Without the lump.
  bool is_coarse = false;          ///< Some knot of the mixture lies inside a cell.

  [[nodiscard]] bool keeps_all() const { return alpha.is_zero(); }
  [[nodiscard]] std::uint32_t cell_count() const { return static_cast<std::uint32_t>(centre.size()); }
};

}  // namespace cutdensity
