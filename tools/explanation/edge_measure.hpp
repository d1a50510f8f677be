// A lower bound on the ratio of every mixture of some schemes. docs/explain.md has the argument.
#pragma once

#include "densities/edge_point.hpp"

namespace cutdensity {

/// Edges of type (1,2), spread evenly from one point to another. Both have the same number of coordinates: all of them,
/// or for any number of terminals at most 9, with the rest spread over ever more terminals.
struct WeightedSegment {
  Exact weight;
  std::vector<Exact> from;
  std::vector<Exact> to;
};

/// Lower bounds on mean cut densities under a measure.
struct MeasureCosts {
  /// For each scheme at weight 1. A single threshold gets `threshold`.
  std::vector<Exact> schemes;
  Exact threshold;  ///< For a single threshold of any density.

  /// No mixture of them has a lower ratio.
  [[nodiscard]] Exact limit() const { return std::min(threshold, *std::min_element(schemes.begin(), schemes.end())); }
};

/// It is right for every measure. Throws InputError unless the weights are positive and sum to at most 1, and the
/// segments lie in the simplex. Needs schemes that finish, and any number of terminals or at most 10.
MeasureCosts costs_under(const std::vector<WeightedSegment>& measure, const Mixture& mixture, Terminals terminals,
                         const Control& control = {});

}  // namespace cutdensity
