#pragma once

#include "graphs/graph.hpp"
#include "rounding/rounder.hpp"

namespace cutdensity {

/// A weight as a whole number of units.
__extension__ using Units = __int128;

Exact exact_of(Units units);

/// A graph as the algorithms take it: the terminals are the first vertices, no two edges are parallel, and
/// weights are positive integers.
struct Network {
  struct Edge {
    std::uint32_t from;  ///< The lower of the two.
    std::uint32_t to;
    Units weight;
  };

  std::size_t terminals = 0;
  std::size_t vertices = 0;
  std::vector<Edge> edges;
  std::vector<std::uint32_t> vertex_of;  ///< For each vertex of the graph.
  /// A weight is rounded down to whole units, so a lower bound for the network is one for the graph. Nothing is
  /// lost unless the weights span more than about 22 decimal digits.
  Exact unit;
  /// Every cut of the graph weighs a multiple of this; 0 if that is too small to be of use.
  Exact grain;

  /// Throws InputError unless the graph has distinct terminals, at least two, and valid edges.
  explicit Network(const Graph& graph);

  [[nodiscard]] Units weight_of(const Labels& labels) const;
  /// Renames vertex v to image[v], which keeps the terminals, and merges what then coincides.
  void merge(const std::vector<std::uint32_t>& image, std::size_t new_vertices);
};

}  // namespace cutdensity
