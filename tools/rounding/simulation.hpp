#pragma once

#include "densities/edge_point.hpp"

namespace cutdensity {

inline constexpr std::int64_t kMostSimulatedTerminals = 10'000;

/// An edge of type (1,2): from `start`, u1 rises and u2 falls by `length`.
struct ShortEdge {
  EdgePoint start;
  Exact length;

  /// The point that lies this share of the way along.
  [[nodiscard]] EdgePoint point_at(const Exact& share) const;
};

/// An algorithm needs a number of terminals. For any number, this spreads the rest over 64.
EdgePoint with_fixed_terminals(EdgePoint point);

/// The formula's mean along the edge, by the midpoint rule: what a simulation estimates.
double mean_along(const Mixture& mixture, const ShortEdge& edge);

/// An edge through the point, at most 0.02 long. It stops short of knots and ties where that leaves it 0.001.
ShortEdge edge_through(const EdgePoint& point, const std::vector<Exact>& knots);

struct Estimate {
  std::int64_t samples = 0;
  std::int64_t cuts = 0;
  double density = 0;  ///< The share of runs that cut the edge, over its length,
  double low = 0;      ///< and Wilson's 99% interval for that.
  double high = 0;
};

/// The estimate from this many cuts of an edge of this length.
Estimate estimate_from(std::int64_t cuts, std::int64_t samples, double length);

/// The coordinates of both ends, one end after the other.
std::vector<double> ends_of(const ShortEdge& edge);

/// Rounds the two ends of the edge, which has a fixed number of terminals, again and again.
/// The result depends on the seed and not on the number of threads. A stop throws Interrupted.
Estimate simulate(const Mixture& mixture, const ShortEdge& edge, std::int64_t samples, std::uint64_t seed,
                  const Control& control = {});

}  // namespace cutdensity
