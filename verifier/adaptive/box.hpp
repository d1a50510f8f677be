// Boxes within a region, and what the region's conditions say about them.
#pragma once

#include "base/numeric/conditions.hpp"
#include "verifier/adaptive/regions.hpp"

namespace cutdensity {

/// A part of a region, in each cell's own coordinate s in [-1, 1]. The ends are multiples of kGrain,
/// so the centre and the radius are exact. A Taylor model's variable t has s = centre + radius * t.
/// The cell of the rest's sum of squares is [0, 1].
struct Box {
  static constexpr double kGrain = 0x1p-48;

  PerVariable lower = {};
  PerVariable upper = {};

  static Box whole(std::size_t variables);
  [[nodiscard]] double centre(std::size_t l) const { return (lower[l] + upper[l]) / 2; }
  [[nodiscard]] double radius(std::size_t l) const { return (upper[l] - lower[l]) / 2; }
  /// Keeps at least the part of coordinate l inside `range`. Returns false if there is none.
  bool restrict_to(std::size_t l, const Interval& range);
};

/// Shrinks the box without losing a point of the region, by Lemma (tightening). Returns false if it holds none.
bool tighten(Box& box, const Region& region, const Reduction& reduction);

/// Coordinate l, in the variables t.
AffineModel coordinate_on(const Box& box, const Region& region, const Reduction& reduction, std::size_t l);

/// What the kept coordinates leave over, in the variables t.
PerRestQuantity<AffineModel> rest_on(const Box& box, const Region& region, const Reduction& reduction);

/// Conditions that every point of the region meets, in the variables t. That the rest has r - w >= 0
/// is not among them.
Conditions conditions_on(const Box& box, const Region& region, const Reduction& reduction);

}  // namespace cutdensity
