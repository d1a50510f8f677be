#pragma once

#include "heuristics/cube_program.hpp"
#include "verifier/adaptive/regions.hpp"

namespace cutdensity {

/// A part of a region, in each cell's own coordinate s in [-1, 1]. The ends are multiples of kBoxGrain,
/// so the centre and the radius are exact. A Taylor model's variable t has s = centre + radius * t.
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

/// Shrinks the box without losing a point of the region. Returns false if it holds none.
bool tighten(Box& box, const Region& region, const Reduction& reduction);

/// An affine function that is within `error` of a true one, on the box.
struct AffineModel {
  Affine value;
  double error = 0;
};

/// 1 less the sum of the coordinates, in the variables t. No slope is positive.
AffineModel rest_on(const Box& box, const Region& region, const Reduction& reduction);

/// The region's order, for the coordinates that share a cell, in the variables t. Exact.
Conditions order_on(const Box& box, const Region& region);

}  // namespace cutdensity
