// Merging vertices that some optimal multiway cut keeps together. The optimum does not change.
#pragma once

#include "tools/graphs/network.hpp"

namespace cutdensity {

/// A quick cut: edges join their ends from the heaviest down, unless that would join two terminals.
Labels greedy_labels(const Network& network);

/// Contracts each edge that, with `fixed`, weighs more than a known cut, as no optimal cut can hold it. If there is
/// none, a free vertex follows the neighbour that has at least half of its weight. Returns how many vertices are gone.
std::size_t contract_heavy_edges(Network& network, const Units& known_cut);

/// Merges into each terminal its side of a minimum cut from all the others (Dahlhaus, Johnson, Papadimitriou, Seymour
/// and Yannakakis). With two terminals nothing else is left. A stop skips the remaining terminals.
/// Returns twice a lower bound on the optimum: each edge of a multiway cut isolates two terminals.
Units contract_isolating_cuts(Network& network, const Control& control);

/// All free vertices go to the terminal with the heaviest edges. After those contractions, this cut weighs at most
/// 2 - 2/k times the optimum.
Labels isolating_labels(const Network& network);

}  // namespace cutdensity
