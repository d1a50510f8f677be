#pragma once

#include "graphs/graph.hpp"
#include "rounding/rounder.hpp"

namespace cutdensity {

inline constexpr std::size_t kMostGraphTerminals = 1000;

struct SolveOptions {
  std::size_t rounds = 100;
  std::uint64_t seed = 1;
};

struct MultiwayCut {
  Labels labels;         ///< For each vertex, an index into the graph's terminals.
  Exact weight;          ///< Of the edges between different labels.
  Exact lower_bound;     ///< No multiway cut weighs less.
  bool optimal = false;  ///< Proved by the bound, and by all cuts being multiples of the weights' common grain.
  /// The mixture's guarantee presumes that the relaxation was solved, or that the cut is optimal anyway.
  bool relaxation_solved = false;
  std::size_t contracted_vertices = 0;  ///< What the isolating cuts left, terminals included.
};

/// Solves the CKR relaxation, rounds it with the mixture, and improves the cuts by local search.
/// A stop gives the best cut and bound so far. Throws InputError for an invalid or oversized graph.
MultiwayCut solve_multiway_cut(const Graph& graph, const Mixture& mixture, const SolveOptions& options = {},
                               const Control& control = {});

}  // namespace cutdensity
