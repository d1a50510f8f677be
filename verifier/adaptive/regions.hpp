// The pieces of the reduced domain on which the cut density is smooth.
#pragma once

#include <optional>

#include "verifier/adaptive/reduction.hpp"

namespace cutdensity {

/// A cell for each coordinate, and their order: u1 <= u2, and the others descend. The density is smooth on it.
struct Region {
  std::size_t coordinates = 0;  ///< That are kept.
  std::array<std::uint32_t, kMaxVariables> cells = {};
  std::array<std::size_t, 2> above = {};  ///< How many of the others lie above u1, and above u2.

  /// The coordinates, smallest first.
  [[nodiscard]] std::array<std::size_t, kMaxVariables> ascending() const;
  /// The number of a model's variables. The rest's sum of squares, if it is modelled, is the last.
  [[nodiscard]] std::size_t dimension(const Reduction& reduction) const {
    return coordinates + (reduction.has_squares() ? 1 : 0);
  }
  friend bool operator==(const Region&, const Region&) = default;
};

/// Lists, one at a time, the regions that have an inside. Up to symmetry, their closures cover the simplex.
/// None is missed, by Lemma (regions).
class RegionSource {
 public:
  /// Goes on after `last`, a region that it has listed before; by default it starts at the beginning.
  explicit RegionSource(const Reduction& reduction, const Region& last = {}) : reduction_(reduction), region_(last) {}
  std::optional<Region> next();

 private:
  bool next_cells();
  bool next_order();
  bool step();
  [[nodiscard]] int compare_sum_with_one(std::uint32_t end) const;
  [[nodiscard]] bool can_reach_one() const;
  [[nodiscard]] std::size_t others_from(std::uint32_t cell) const;

  const Reduction& reduction_;
  Region region_;
  bool finished_ = false;
};

}  // namespace cutdensity
