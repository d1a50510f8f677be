#pragma once

#include <vector>

#include "densities/case_bounds.hpp"
#include "verifier/grid/grid_sweep.hpp"

namespace cutdensity {

/// One smooth stretch of a term A, B or C. Its nodes are its two ends and the grid points between them.
/// The ends are knots moved outward to multiples of 2^-50, so that sums and differences of places are exact.
struct Stretch {
  double from = 0;
  double to = 0;
  double at_from = 0;    ///< At least the term's value there, continued from inside.
  double at_to = 0;      ///< Likewise.
  double curvature = 0;  ///< The second derivative is at least minus this.
};

/// Upper bounds on one term of a case at the grid points, and its stretches.
struct GridTerm {
  std::vector<double> table;       ///< Minus infinity where the case does not apply.
  std::vector<Stretch> stretches;  ///< For A and B, one for each piece of phi. C has one.
  std::size_t begin = 0;           ///< The case applies at the indices from begin
  std::size_t end = 0;             ///< up to, but not including, end.
};

struct GridTables {
  double size = 0;  ///< The number of grid steps in [0, 1].
  GridTerm first;
  GridTerm second;
  GridTerm sum;
  bool finite = true;  ///< If not, a value overflowed and the tables prove nothing.
};

/// Fills `tables`, whose memory is reused. A grid point on a knot belongs to the piece on its left.
void tabulate(const CaseBound& formula, const PaperMixture& mixture, int bits, const Control& control,
              GridTables& tables);

}  // namespace cutdensity
