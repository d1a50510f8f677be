#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "densities/edge_point.hpp"

namespace cutdensity {

/// A point off every knot and tie, and a number that the true cut density reaches there.
struct Witness {
  EdgePoint point;
  Exact density;
};

/// An upper bound on part of the simplex. A missing number stands for infinity.
struct PartBound {
  std::string name;
  std::optional<Exact> upper;
};

struct GridReport {
  int bits = 0;
  std::int64_t points = 0;
  double maximum = -kInfinity;  ///< At least every case formula at every grid point.
  std::array<std::int64_t, 2> at = {};
  double curvature = 0;  ///< The proved d of the discretization lemma.
  double error = 0;      ///< At least d / 4 times the squared grid step.
};

/// What a method has proved: witness.density <= supremum <= upper. It holds even if the method was stopped.
struct Findings {
  std::optional<Witness> witness;
  std::optional<Exact> upper;
  std::vector<PartBound> parts;
  std::vector<std::string> notes;
  std::optional<GridReport> grid;
  bool stopped = false;

  /// Keeps the higher witness.
  void offer(const Witness& candidate);
  /// Keeps the lower bound.
  void offer_upper(const std::optional<Exact>& bound);
  /// Whether `upper` would come from the other. Of two equal bounds the earlier stays.
  [[nodiscard]] bool is_improved_by(const Findings& later) const {
    return !upper || (later.upper && *later.upper < *upper);
  }
  /// Takes in what another method found about the same mixture. `parts`, `notes` and `grid` stay with `upper`.
  void merge(const Findings& later);
};

/// When a method may stop.
struct Goal {
  std::optional<Exact> claim;
  std::optional<Exact> tolerance;
  Terminals terminals;

  [[nodiscard]] bool proved_by(const Findings& findings) const;
  [[nodiscard]] bool refuted_by(const Findings& findings) const;
  /// The claim, if any, is decided, and the tolerance, if any, is reached.
  [[nodiscard]] bool met_by(const Findings& findings) const;
};

/// A floating-point upper bound as an exact one. Infinity and NaN give nothing.
std::optional<Exact> finite_bound(double upper);

}  // namespace cutdensity
