#pragma once

#include <vector>

#include "verifier/findings.hpp"

namespace cutdensity {

/// A convex set of points, with an inside, on which the cut density has no jump.
struct SmoothSet {
  std::vector<Exact> lower;
  std::vector<Exact> upper;
  std::vector<std::size_t> ascending;  ///< Coordinates that must rise in this order.
  Exact sum = 1;                       ///< The coordinates sum to at most this,
  bool sum_is_reached = false;         ///< or to exactly this.
};

/// Turns the places that a method suspects into witnesses. Nothing about the place is trusted:
/// the point is checked and its true density is computed in exact arithmetic.
class WitnessMaker {
 public:
  WitnessMaker(const Mixture& mixture, Terminals terminals);

  /// A witness about 10^-digits inside `set` from `target`, which may lie on its boundary or just outside.
  [[nodiscard]] Witness near(const SmoothSet& set, std::vector<Exact> target, int digits) const;
  /// A witness at this point, or within about 10^-digits of it, once it is fitted to the number of terminals.
  [[nodiscard]] Witness at(std::vector<Exact> coordinates, int digits) const;

 private:
  /// Which side of each knot u1 and u2 are on, and how every coordinate compares with them.
  [[nodiscard]] std::vector<std::ptrdiff_t> pattern_of(const EdgePoint& point) const;

  const Mixture& mixture_;
  Terminals terminals_;
  std::vector<Exact> knots_;
};

}  // namespace cutdensity
