#pragma once

#include "verifier/findings.hpp"

namespace cutdensity {

/// Keeps the highest of the points that it is offered. Every lower bound comes from here, and no point is taken on
/// trust. The mixture must outlive it.
class Witnesses {
 public:
  Witnesses(const Mixture& mixture, Terminals terminals)
      : mixture_(mixture), terminals_(terminals), knots_(mixture.knots()) {}

  /// Returns a number that the cut density reaches at the point. Returns nothing, and ignores the point, unless it lies
  /// on the simplex and off every knot and tie, and has a density.
  std::optional<Exact> offer(const std::vector<Exact>& coordinates) { return offer_point({coordinates, terminals_}); }
  /// Where any number of terminals is asked for, the point may have its own. A formula may be highest at a few.
  std::optional<Exact> offer_point(const EdgePoint& point);

  [[nodiscard]] const std::optional<Witness>& best() const { return best_; }
  [[nodiscard]] const Mixture& mixture() const { return mixture_; }
  [[nodiscard]] Terminals terminals() const { return terminals_; }
  [[nodiscard]] const std::vector<Exact>& knots() const { return knots_; }

 private:
  const Mixture& mixture_;
  Terminals terminals_;
  std::vector<Exact> knots_;
  std::optional<Witness> best_;
};

}  // namespace cutdensity
