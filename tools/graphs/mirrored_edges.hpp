// Many files list each edge twice, once in each direction. Two such entries may be one edge, or two.
#pragma once

#include <optional>

#include "base/support/control.hpp"
#include "tools/graphs/graph.hpp"

namespace cutdensity {

/// Compares, for each pair of vertices, the total weight that is listed in one direction with that in the other. Loops
/// and entries of weight 0 do not count.
struct Mirroring {
  Mirroring(const std::vector<Graph::Edge>& edges, const Control& control);

  std::size_t pairs = 0;
  std::size_t mirrored = 0;            ///< Pairs with the same weight in both directions.
  std::optional<std::size_t> one_way;  ///< An edge of a pair that is listed in one direction only.
  std::optional<std::size_t> unequal;  ///< An edge of a pair whose directions differ.
  std::vector<bool> is_image;          ///< For each edge: its pair is mirrored, and its direction came second.

  [[nodiscard]] bool is_complete() const { return mirrored > 0 && mirrored == pairs; }
};

}  // namespace cutdensity
