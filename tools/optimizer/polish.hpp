#pragma once

#include "tools/common/random.hpp"
#include "tools/optimizer/design.hpp"

namespace cutdensity::search {

/// Moves all weights and densities at once, to lower the largest density over the probes: one round of the method
/// of multipliers. A larger `stiffness` follows the maximum more closely, and moves more slowly.
/// Updates the probes' multipliers, and returns the design's mean density under them.
double polish(const Space& space, Design& design, std::vector<Probe>& probes, double stiffness, int steps,
              Random& random, const Control& control);

}  // namespace cutdensity::search
