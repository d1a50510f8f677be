#pragma once

#include "graphs/network.hpp"

namespace cutdensity {

/// Merges into each terminal its side of a minimum cut from all the others. Some optimal multiway cut keeps that
/// side together (Dahlhaus, Johnson, Papadimitriou, Seymour and Yannakakis), so the optimum does not change.
/// With two terminals nothing else is left. A stop skips the remaining terminals.
void contract_isolating_cuts(Network& network, const Control& control);

}  // namespace cutdensity
