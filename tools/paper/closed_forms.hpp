#pragma once

#include "densities/mixture.hpp"

namespace cutdensity {

/// Clocks, descending thresholds uniform on [0, b], and a single threshold whose weighted density is
/// low_slope * u up to b and clocks * u + offset beyond. Both closed-form theorems have this shape.
struct ClosedForm {
  Exact b;
  Exact clocks;
  Exact descending;
  Exact low_slope;
  Exact offset;
  Exact ratio;

  [[nodiscard]] std::vector<Piece> weighted_density() const;
  /// The mass of the weighted density.
  [[nodiscard]] Exact single() const;
  [[nodiscard]] Mixture mixture() const;
};

// Each follows from the conditions that make the bound flat, the total mass 1, and the best b under those.
ClosedForm derive_two_schemes();
ClosedForm derive_three_schemes();

}  // namespace cutdensity
