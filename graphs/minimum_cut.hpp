#pragma once

#include "graphs/network.hpp"

namespace cutdensity {

struct Arc {
  std::uint32_t from;
  std::uint32_t to;
  Units forward;
  Units backward;
};

/// The largest source side of a minimum cut between vertex `source` and vertex `sink`. Exact.
std::vector<bool> source_side(std::size_t vertices, const std::vector<Arc>& arcs, std::uint32_t source,
                              std::uint32_t sink);

}  // namespace cutdensity
