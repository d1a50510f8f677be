#include "verifier/adaptive/box.hpp"

namespace cutdensity {

Box Box::whole(std::size_t variables) {
  Box box;
  std::fill_n(box.lower.begin(), variables, -1);
  std::fill_n(box.upper.begin(), variables, 1);
  return box;
}

bool Box::restrict_to(std::size_t l, const Interval& range) {
  lower[l] = std::max(lower[l], std::floor(range.lower() / kGrain) * kGrain);
  upper[l] = std::min(upper[l], std::ceil(range.upper() / kGrain) * kGrain);
  return lower[l] <= upper[l];
}

bool tighten(Box& box, const Region& region, const Reduction& reduction) {
  const std::size_t count = region.variables;
  const std::array<std::size_t, kMaxVariables> order = region.ascending();
  const auto same_cell = [&](std::size_t rank) { return region.cells[order[rank]] == region.cells[order[rank + 1]]; };
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t rank = 0; rank + 1 < count; ++rank) {
      if (same_cell(rank) && !box.restrict_to(order[rank + 1], {box.lower[order[rank]], 1})) return false;
    }
    for (std::size_t rank = count - 1; rank-- > 0;) {
      if (same_cell(rank) && !box.restrict_to(order[rank], {-1, box.upper[order[rank + 1]]})) return false;
    }
    // What is left over when every coordinate is at its least, and what is missing when all are at their most.
    Interval spare = 1.0;
    Interval excess = -1.0;
    for (std::size_t l = 0; l < count; ++l) {
      const std::uint32_t cell = region.cells[l];
      spare -= reduction.centre[cell] + reduction.radius[cell] * box.lower[l];
      excess += reduction.centre[cell] + reduction.radius[cell] * box.upper[l];
    }
    const bool sum_is_reached = !reduction.terminals.is_any();
    if (spare.upper() < 0 || (sum_is_reached && excess.upper() < 0)) return false;
    // A coordinate cannot rise without the later ones of its cell, nor fall without the earlier ones.
    const Box before = box;
    for (std::size_t rank = 0; rank < count; ++rank) {
      const std::size_t l = order[rank];
      const Interval& radius = reduction.radius[region.cells[l]];
      Interval rising = spare / radius + before.lower[l];
      Interval falling = before.upper[l] - excess / radius;
      for (std::size_t last = rank;; ++last) {
        if (!box.restrict_to(l, {-kInfinity, (rising / static_cast<double>(last - rank + 1)).upper()})) return false;
        if (last + 1 == count || !same_cell(last)) break;
        rising += before.lower[order[last + 1]];
      }
      for (std::size_t first = rank; sum_is_reached; --first) {
        if (!box.restrict_to(l, {(falling / static_cast<double>(rank - first + 1)).lower(), kInfinity})) return false;
        if (first == 0 || !same_cell(first - 1)) break;
        falling += before.upper[order[first - 1]];
      }
    }
    if (box.lower == before.lower && box.upper == before.upper) break;
  }
  return true;
}

AffineModel rest_on(const Box& box, const Region& region, const Reduction& reduction) {
  AffineModel rest;
  Interval constant = 1.0;
  for (std::size_t l = 0; l < region.variables; ++l) {
    const Interval& radius = reduction.radius[region.cells[l]];
    constant -= reduction.centre[region.cells[l]] + radius * box.centre(l);
    const Interval slope = radius * box.radius(l);
    rest.value.slope[l] = -std::abs(slope.midpoint());
    rest.error += slope.radius();
  }
  rest.value.constant = constant.midpoint();
  rest.error = inflate(rest.error + constant.radius());
  return rest;
}

Conditions order_on(const Box& box, const Region& region) {
  Conditions conditions;
  const std::array<std::size_t, kMaxVariables> order = region.ascending();
  for (std::size_t rank = 0; rank + 1 < region.variables; ++rank) {
    const std::size_t low = order[rank];
    const std::size_t high = order[rank + 1];
    if (region.cells[low] != region.cells[high]) continue;
    Affine gap = {box.centre(high) - box.centre(low), {}};
    gap.slope[high] = box.radius(high);
    gap.slope[low] = -box.radius(low);
    conditions.add(gap);
  }
  return conditions;
}

}  // namespace cutdensity
