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

namespace {

/// With the sum r, the squares of the rest sum to at most r^2, and for m of them to at least r^2 / m.
bool tighten_lump(Box& box, const Region& region, const Reduction& reduction, double least_rest, double most_rest) {
  const Interval others = static_cast<double>(reduction.terminals.count()) - static_cast<double>(region.variables);
  const Interval least =
      reduction.terminals.is_any() ? 0.0 : Interval(least_rest) * least_rest / others / reduction.alpha_range;
  const double most = std::min(most_rest, (Interval(most_rest) * most_rest / reduction.alpha_range).upper());
  return least.lower() <= most && box.restrict_to(region.variables, 2.0 * Interval(least.lower(), most) - 1.0);
}

/// Adds factor times variable l's quantity to an affine function of t.
void add_variable(const Box& box, const Region& region, const Reduction& reduction, std::size_t l,
                  const Interval& factor, Interval& constant, std::span<Interval> slopes) {
  const Interval centre = l < region.variables ? reduction.centre[region.cells[l]] : 0.5;
  const Interval radius = l < region.variables ? reduction.radius[region.cells[l]] : 0.5;
  constant += factor * (centre + radius * box.centre(l));
  slopes[l] += factor * radius * box.radius(l);
}

/// constant + by_coordinate * (the sum of the kept coordinates) + by_lump * (the lump)
AffineModel combination(const Box& box, const Region& region, const Reduction& reduction, Interval constant,
                        const Interval& by_coordinate, const Interval& by_lump) {
  std::array<Interval, kMaxVariables> slopes;
  const std::size_t count = region.dimension(reduction);
  for (std::size_t l = 0; l < count; ++l)
    add_variable(box, region, reduction, l, l < region.variables ? by_coordinate : by_lump, constant, slopes);
  return {constant, std::span(slopes.data(), count)};
}

}  // namespace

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
    const bool sum_is_reached = reduction.keeps_all();
    if (spare.upper() < 0 || (sum_is_reached && excess.upper() < 0)) return false;
    if (reduction.lump) {
      if (!tighten_lump(box, region, reduction, std::max(0.0, -excess.upper()), spare.upper())) return false;
      spare -= (1.0 + Interval(box.lower[count])) * 0.5;
    }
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

AffineModel coordinate_on(const Box& box, const Region& region, const Reduction& reduction, std::size_t l) {
  Interval constant;
  std::array<Interval, kMaxVariables> slopes;
  add_variable(box, region, reduction, l, 1.0, constant, slopes);
  return {constant, std::span(slopes.data(), l + 1)};
}

std::array<AffineModel, 2> rest_on(const Box& box, const Region& region, const Reduction& reduction) {
  return {combination(box, region, reduction, 1.0, -1.0, -1.0),
          reduction.lump ? coordinate_on(box, region, reduction, region.variables) : AffineModel()};
}

Conditions conditions_on(const Box& box, const Region& region, const Reduction& reduction) {
  Conditions conditions;
  const std::array<std::size_t, kMaxVariables> order = region.ascending();
  for (std::size_t rank = 0; rank + 1 < region.variables; ++rank) {
    const std::size_t low = order[rank];
    const std::size_t high = order[rank + 1];
    if (region.cells[low] != region.cells[high]) continue;
    Affine gap = {box.centre(high) - box.centre(low), {}};
    gap.slope[high] = box.radius(high);
    gap.slope[low] = -box.radius(low);
    conditions.add(gap);  // It is exact.
  }
  if (reduction.lump && !reduction.terminals.is_any()) {
    // m * alpha * lump >= r^2 >= 2 a r - a^2, for any a. This a makes it tight at the box's centre.
    const Interval a = std::max(0.0, combination(box, region, reduction, 1.0, -1.0, 0.0).value.constant);
    const auto others = static_cast<double>(reduction.terminals.count()) - static_cast<double>(region.variables);
    conditions.add(combination(box, region, reduction, a * a - 2.0 * a, 2.0 * a, others * reduction.alpha_range));
  }
  return conditions;
}

}  // namespace cutdensity
