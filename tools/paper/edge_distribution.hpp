#pragma once

#include "base/numeric/quadratic_maximum.hpp"

namespace cutdensity {

/// Mass on edges of type (1,2), by their place (u1, u2), in the limit of many terminals that share the rest evenly.
/// Costs are cut densities, averaged over the edges.
struct EdgeDistribution {
  /// The density along it is linear, and proportional to the two values at its ends.
  struct Segment {
    PlanePoint from;
    PlanePoint to;
    Exact at_from;
    Exact at_to;
    Exact mass;
  };
  /// The density is uniform on it.
  struct Area {
    Polygon corners;
    Exact mass;
  };

  std::vector<Segment> segments;
  std::vector<Area> areas;

  /// Half of each part as it is, and half with u1 and u2 swapped.
  [[nodiscard]] EdgeDistribution symmetrized() const;
  [[nodiscard]] Exact mass() const;
  [[nodiscard]] Exact clocks_cost() const;
  /// Terminal 1 takes u1 >= thresholds.x, and then terminal 2 takes u2 >= thresholds.y of what is left.
  /// Assumes thresholds off the lines on which the cost jumps.
  [[nodiscard]] Exact cost_of(const PlanePoint& thresholds) const;
  /// The infimum of that cost over all pairs of thresholds in (0, 1).
  [[nodiscard]] Exact least_pair_cost() const;
  /// Likewise, with both thresholds equal.
  [[nodiscard]] Exact least_single_cost() const;
};

}  // namespace cutdensity
