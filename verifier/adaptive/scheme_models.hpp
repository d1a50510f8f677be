#pragma once

#include "support/vector_path.hpp"
#include "verifier/adaptive/box.hpp"
#include "verifier/adaptive/scheme_lanes.hpp"

namespace cutdensity {

/// What the vector kernel needs to model the schemes on one box.
struct ModelRequest {
  const Region& region;
  const Box& box;
  const SchemeLanes::Gathered& lanes;
  const MonomialTower& tower;
  Terminals terminals;
  AffineModel rest;
  /// The single threshold's chance of cutting, given that it falls at u1, or at u2.
  std::array<Interval, 2> cut_chance;
  /// Room for two models in lanes, aligned for vectors.
  double* work;
};

/// Sums over the schemes, kept apart for each of kBlockLanes lanes so that the order of summing is fixed.
struct LaneSums {
  using Row = std::array<double, kBlockLanes>;

  /// For the models in each number of variables: kBlockLanes numbers a monomial, or none.
  std::array<std::vector<double>, kMaxVariables + 1> coefficients;
  Row error = {};
  Row norm = {};                              ///< Of all that was added to the coefficients.
  std::array<Row, kMaxVariables> blame = {};  ///< How much of the error each variable causes. Only a guide.
};

/// Adds the weighted Taylor models of all schemes but the clocks and the power densities. At every point of the
/// region in the box, their cut density is at most the sum plus the error, before the rounding of the sums.
using SchemeKernel = void (*)(const ModelRequest& request, LaneSums& sums);

SchemeKernel scheme_kernel(VectorPath path);

}  // namespace cutdensity
