#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/numeric/exact.hpp"

namespace cutdensity {

/// An undirected graph with nonnegative rational weights. Parallel edges add, and loops are never cut.
struct Graph {
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    Exact weight;
  };

  std::vector<std::string> names;  ///< One for each vertex.
  std::vector<Edge> edges;
  std::vector<std::uint32_t> terminals;
};

}  // namespace cutdensity
