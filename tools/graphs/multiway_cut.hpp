#pragma once

#include "tools/graphs/graph.hpp"
#include "tools/rounding/rounder.hpp"

namespace cutdensity {

struct SolveOptions {
  std::size_t rounds = 100;
  std::uint64_t seed = 1;
};

struct MultiwayCut {
  Labels labels;         ///< For each vertex, an index into the graph's terminals.
  Exact weight;          ///< Of the edges between different labels.
  Exact lower_bound;     ///< No multiway cut weighs less.
  bool optimal = false;  ///< Proved by the bound, and by all cuts being multiples of the weights' common grain.
  /// The mixture's guarantee presumes that the relaxation was solved, to a gap of 1e-4, or that the cut is optimal
  /// anyway.
  bool relaxation_solved = false;
  std::size_t contracted_vertices = 0;  ///< What contraction left, terminals included.
  /// A feasible solution of the relaxation has at most 1 + this times the value of the lower bound.
  std::optional<Exact> relaxation_gap = {};
};

/// Solves the CKR relaxation, rounds it with the mixture, and improves the cuts by local search.
/// A stop gives the best cut and bound so far, or throws Interrupted if it comes before the first cut. Throws
/// InputError for an invalid or oversized graph.
MultiwayCut solve_multiway_cut(const Graph& graph, const Mixture& mixture, const SolveOptions& options = {},
                               const Control& control = {});

}  // namespace cutdensity
