#pragma once

#include "verifier/grid/grid_tables.hpp"
#include "verifier/patch.hpp"

namespace cutdensity {

/// An upper bound, and the place that sets it.
struct Peak {
  double value = -kInfinity;
  double u1 = 0;
  double u2 = 0;
  Patch patch;

  void offer(const Peak& other) {
    if (other.value > value) *this = other;
  }
};

/// Bounds what the grid points miss in the cells that a patch's boundary cuts.
///
/// Join the values of A, B and C at their nodes by chords. The sum of the three broken lines is within
/// (d_A + d_B + d_C) step^2 / 8 of the formula, and it is linear between the lines where u1, u2 or u1 + u2
/// is a node. So it is largest at a grid point strictly inside the patch, or where the patch's boundary
/// turns or meets such a line. This visits all points of the second kind and adds the error.
Peak bound_boundary(const GridTables& tables, const Patch& patch);

}  // namespace cutdensity
