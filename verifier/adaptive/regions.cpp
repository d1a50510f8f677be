#include "verifier/adaptive/regions.hpp"

namespace cutdensity {

std::array<std::size_t, kMaxVariables> Region::ascending() const {
  std::array<std::size_t, kMaxVariables> order = {};
  std::size_t count = 0;
  for (std::size_t left = coordinates - 2;; --left) {  // `left` others are still to be placed.
    if (left == above[0]) order[count++] = 0;
    if (left == above[1]) order[count++] = 1;
    if (left == 0) return order;
    order[count++] = 1 + left;
  }
}

std::optional<Region> RegionSource::next() {
  if (!finished_ && region_.coordinates > 0 && next_order()) return region_;
  finished_ = finished_ || !next_cells();
  if (finished_) return std::nullopt;
  region_.above[1] = others_from(region_.cells[1] + 1);
  region_.above[0] = std::max(region_.above[1], others_from(region_.cells[0] + 1));
  return region_;
}

/// Others in the same cell as u1 or u2 may lie on either side of it.
bool RegionSource::next_order() {
  if (region_.above[0] < others_from(region_.cells[0])) {
    ++region_.above[0];
    return true;
  }
  if (region_.above[1] == others_from(region_.cells[1])) return false;
  ++region_.above[1];
  region_.above[0] = std::max(region_.above[1], others_from(region_.cells[0] + 1));
  return true;
}

bool RegionSource::next_cells() {
  while (step()) {
    if (!reduction_.keeps_all() ? region_.coordinates >= 2
                                : region_.coordinates == reduction_.most_coordinates && compare_sum_with_one(1) > 0)
      return true;
  }
  return false;
}

/// One step of a depth-first walk over the lists of cells whose lower ends sum to less than 1.
bool RegionSource::step() {
  std::size_t& count = region_.coordinates;
  auto& cells = region_.cells;
  if (count < reduction_.most_coordinates && can_reach_one()) {
    cells[count] = count == 0 ? 0 : (count == 1 ? cells[0] : reduction_.first_other_cell);
    ++count;
  } else {
    ++cells[count - 1];
  }
  for (;;) {
    const std::uint32_t last = cells[count - 1];
    if (last < reduction_.cell_count() && (count <= 3 || last <= cells[count - 2]) && compare_sum_with_one(0) < 0)
      return true;
    cells[--count] = 0;
    if (count == 0) return false;
    ++cells[count - 1];
  }
}

/// The sign of the sum of the cells' lower ends (end 0) or upper ends (end 1), less 1.
int RegionSource::compare_sum_with_one(std::uint32_t end) const {
  Interval quick = -1.0;
  for (std::size_t l = 0; l < region_.coordinates; ++l) quick += reduction_.at_knot[region_.cells[l] + end];
  if (quick.lower() > 0 || quick.upper() < 0) return quick.lower() > 0 ? 1 : -1;
  Exact sum = -1;
  for (std::size_t l = 0; l < region_.coordinates; ++l) sum += reduction_.knots[region_.cells[l] + end];
  return sum.sign();
}

/// False only if k coordinates that begin with these cells surely sum to less than 1.
bool RegionSource::can_reach_one() const {
  if (!reduction_.keeps_all() || region_.coordinates < 3) return true;
  Interval sum;
  for (std::size_t l = 0; l < reduction_.most_coordinates; ++l)
    sum += reduction_.at_knot[region_.cells[std::min(l, region_.coordinates - 1)] + 1];
  return sum.upper() >= 1;
}

std::size_t RegionSource::others_from(std::uint32_t cell) const {
  std::size_t count = 0;
  while (2 + count < region_.coordinates && region_.cells[2 + count] >= cell) ++count;
  return count;
}

}  // namespace cutdensity
