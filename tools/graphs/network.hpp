#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include "tools/graphs/graph.hpp"
#include "tools/rounding/rounder.hpp"

namespace cutdensity {

/// A weight as a whole number of grains, of any length.
using Units = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

Exact exact_of(const Units& units);
/// About a / b, for b > 0.
double ratio_of(const Units& a, const Units& b);

/// A graph as the algorithms take it: the terminals are the first vertices, no two edges are parallel, none joins two
/// terminals, and weights are positive integers. Nothing is rounded.
struct Network {
  struct Edge {
    std::uint32_t from;  ///< The lower of the two.
    std::uint32_t to;
    Units weight;
  };

  std::size_t terminals = 0;
  std::size_t vertices = 0;
  std::vector<Edge> edges;
  Units fixed;                           ///< The weight between terminals, which every cut has.
  std::vector<std::uint32_t> vertex_of;  ///< For each vertex of the graph.
  Exact grain;                           ///< The largest number of which all weights are multiples.

  /// Throws InputError unless the graph has distinct terminals, at least two, and valid edges.
  Network(const Graph& graph, const Control& control);

  /// With `fixed`.
  [[nodiscard]] Units weight_of(const Labels& labels) const;
  /// Each edge's weight, about, as a share of the largest.
  [[nodiscard]] std::vector<double> relative_weights() const;
  /// Merges each vertex with its leader. A leader and a terminal are their own leaders.
  void contract(const std::vector<std::uint32_t>& leader);

 private:
  void rename(const std::vector<std::uint32_t>& image, std::size_t new_vertices);
};

}  // namespace cutdensity
