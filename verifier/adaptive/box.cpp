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

/// By Lemma (sum of squares), w is at most r and r^2 / alpha, and for m coordinates at least r^2 / (m alpha).
bool tighten_squares(Box& box, const Region& region, const Reduction& reduction, double least_rest, double most_rest) {
  const Interval others = static_cast<double>(reduction.terminals.count()) - static_cast<double>(region.coordinates);
  const Interval least =
      reduction.terminals.is_any() ? 0.0 : Interval(least_rest) * least_rest / others / reduction.alpha_range;
  const double most = std::min(most_rest, (Interval(most_rest) * most_rest / reduction.alpha_range).upper());
  return least.lower() <= most && box.restrict_to(region.coordinates, 2.0 * Interval(least.lower(), most) - 1.0);
}

/// Adds factor times variable l's quantity to an affine function of t.
void add_variable(const Box& box, const Region& region, const Reduction& reduction, std::size_t l,
                  const Interval& factor, Interval& constant, std::span<Interval> slopes) {
  const Interval centre = l < region.coordinates ? reduction.centre[region.cells[l]] : 0.5;
  const Interval radius = l < region.coordinates ? reduction.radius[region.cells[l]] : 0.5;
  constant += factor * (centre + radius * box.centre(l));
  slopes[l] += factor * radius * box.radius(l);
}

/// constant + by_coordinate * (the sum of the kept coordinates) + by_squares * w
AffineModel combination(const Box& box, const Region& region, const Reduction& reduction, Interval constant,
                        const Interval& by_coordinate, const Interval& by_squares) {
  std::array<Interval, kMaxVariables> slopes;
  const std::size_t count = region.dimension(reduction);
  for (std::size_t l = 0; l < count; ++l)
    add_variable(box, region, reduction, l, l < region.coordinates ? by_coordinate : by_squares, constant, slopes);
  return {constant, std::span(slopes.data(), count)};
}

/// The coordinates of a region by rank, smallest first.
class Ranks {
 public:
  explicit Ranks(const Region& region) : region_(region), order_(region.ascending()) {}
  [[nodiscard]] std::size_t operator[](std::size_t rank) const { return order_[rank]; }
  /// Whether the next one lies in the same cell, so that the order is a condition on the box.
  [[nodiscard]] bool shares_cell_with_next(std::size_t rank) const {
    return rank + 1 < region_.coordinates && region_.cells[order_[rank]] == region_.cells[order_[rank + 1]];
  }

 private:
  const Region& region_;
  std::array<std::size_t, kMaxVariables> order_;
};

/// Within a cell, a coordinate is at least the least of the one before it, and at most the most of the one after it.
bool tighten_by_order(Box& box, const Ranks& ranks, std::size_t count) {
  for (std::size_t rank = 0; rank + 1 < count; ++rank) {
    if (ranks.shares_cell_with_next(rank) && !box.restrict_to(ranks[rank + 1], {box.lower[ranks[rank]], 1}))
      return false;
  }
  for (std::size_t rank = count - 1; rank-- > 0;) {
    if (ranks.shares_cell_with_next(rank) && !box.restrict_to(ranks[rank], {-1, box.upper[ranks[rank + 1]]}))
      return false;
  }
  return true;
}

/// A coordinate cannot rise without the later ones of its cell, and together they can use up only `spare`. Where all
/// are kept it cannot fall without the earlier ones, and together they can give up only `excess`.
bool tighten_by_sum(Box& box, const Ranks& ranks, const Region& region, const Reduction& reduction,
                    const Interval& spare, const Interval& excess) {
  const Box before = box;
  for (std::size_t rank = 0; rank < region.coordinates; ++rank) {
    const std::size_t l = ranks[rank];
    const Interval& radius = reduction.radius[region.cells[l]];
    Interval rising = spare / radius + before.lower[l];
    Interval falling = before.upper[l] - excess / radius;
    for (std::size_t last = rank;; ++last) {
      if (!box.restrict_to(l, {-kInfinity, (rising / static_cast<double>(last - rank + 1)).upper()})) return false;
      if (!ranks.shares_cell_with_next(last)) break;
      rising += before.lower[ranks[last + 1]];
    }
    for (std::size_t first = rank; reduction.keeps_all(); --first) {
      if (!box.restrict_to(l, {(falling / static_cast<double>(rank - first + 1)).lower(), kInfinity})) return false;
      if (first == 0 || !ranks.shares_cell_with_next(first - 1)) break;
      falling += before.upper[ranks[first - 1]];
    }
  }
  return true;
}

}  // namespace

bool tighten(Box& box, const Region& region, const Reduction& reduction) {
  constexpr int kPasses = 2;  // More gain next to nothing.
  const std::size_t count = region.coordinates;
  const Ranks ranks(region);
  for (int pass = 0; pass < kPasses; ++pass) {
    if (!tighten_by_order(box, ranks, count)) return false;
    // What is left over when every coordinate is at its least, and what is too much when all are at their most.
    Interval spare = 1.0;
    Interval excess = -1.0;
    for (std::size_t l = 0; l < count; ++l) {
      const std::uint32_t cell = region.cells[l];
      spare -= reduction.centre[cell] + reduction.radius[cell] * box.lower[l];
      excess += reduction.centre[cell] + reduction.radius[cell] * box.upper[l];
    }
    if (spare.upper() < 0 || (reduction.keeps_all() && excess.upper() < 0)) return false;
    if (reduction.has_squares()) {
      if (!tighten_squares(box, region, reduction, std::max(0.0, -excess.upper()), spare.upper())) return false;
      spare -= (1.0 + Interval(box.lower[count])) * 0.5;  // The rest takes at least w.
    }
    const Box before = box;
    if (!tighten_by_sum(box, ranks, region, reduction, spare, excess)) return false;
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

PerRestQuantity<AffineModel> rest_on(const Box& box, const Region& region, const Reduction& reduction) {
  return {combination(box, region, reduction, 1.0, -1.0, -1.0),
          reduction.has_squares() ? coordinate_on(box, region, reduction, region.coordinates) : AffineModel()};
}

Conditions conditions_on(const Box& box, const Region& region, const Reduction& reduction) {
  Conditions conditions;
  const Ranks ranks(region);
  for (std::size_t rank = 0; rank < region.coordinates; ++rank) {
    if (!ranks.shares_cell_with_next(rank)) continue;
    const std::size_t low = ranks[rank];
    const std::size_t high = ranks[rank + 1];
    Affine gap = {box.centre(high) - box.centre(low), {}};
    gap.slope[high] = box.radius(high);
    gap.slope[low] = -box.radius(low);
    conditions.add(gap);  // It is exact.
  }
  if (reduction.has_squares() && !reduction.terminals.is_any()) {
    // Lemma (sum of squares) gives m alpha w >= r^2, which is at least 2 a r - a^2 for any a.
    // This a makes it tight at the box's centre.
    const Interval a = std::max(0.0, combination(box, region, reduction, 1.0, -1.0, 0.0).value.constant);
    const auto others = static_cast<double>(reduction.terminals.count()) - static_cast<double>(region.coordinates);
    conditions.add(combination(box, region, reduction, a * a - 2.0 * a, 2.0 * a, others * reduction.alpha_range));
  }
  return conditions;
}

}  // namespace cutdensity
