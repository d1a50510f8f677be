#pragma once

#include <optional>

#include "numeric/taylor_model.hpp"
#include "verifier/witness.hpp"

namespace cutdensity {

/// The largest alpha such that every Kleinberg-Tardos and independent-threshold F is linear on [0, alpha].
Exact linear_range(const Mixture& mixture);

/// The number itself if a reduction can keep all its coordinates, and otherwise any number.
inline Terminals enumerable_or_any(Terminals terminals) {
  return terminals.count() <= static_cast<std::int64_t>(kMaxVariables) ? terminals : Terminals();
}

/// The coordinates that the adaptive method keeps, and the cells into which the knots cut each of them.
/// For k terminals it keeps all k. For any number it keeps u1, u2 and the others above alpha.
struct Reduction {
  /// For k terminals, k is at most kMaxVariables and alpha is 0. For any number, alpha is at least 1/7.
  Reduction(const Mixture& mixture, Terminals kept_terminals, const Exact& kept_above);

  Terminals terminals;
  Exact alpha;
  std::vector<Exact> knots;
  std::vector<Interval> at_knot;
  std::vector<Interval> centre;  ///< In cell c, u = centre[c] + radius[c] * s with s in [-1, 1].
  std::vector<Interval> radius;
  std::uint32_t first_other_cell = 0;
  std::size_t most_variables = 2;

  [[nodiscard]] std::uint32_t cell_count() const { return static_cast<std::uint32_t>(centre.size()); }
};

/// A cell for each coordinate, and their order: u1 <= u2, and the others descend. The density is smooth on it.
struct Region {
  std::size_t variables = 0;
  std::array<std::uint32_t, kMaxVariables> cells = {};
  std::array<std::size_t, 2> above = {};  ///< How many of the others lie above u1, and above u2.

  /// The coordinates, smallest first.
  [[nodiscard]] std::array<std::size_t, kMaxVariables> ascending() const;
  [[nodiscard]] SmoothSet as_set(const Reduction& reduction) const;
  friend bool operator==(const Region&, const Region&) = default;
};

/// Lists, one at a time, the regions that have an inside. Up to symmetry, their closures cover the simplex.
class RegionSource {
 public:
  explicit RegionSource(const Reduction& reduction) : reduction_(reduction) {}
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
