#pragma once

#include "tools/optimizer/design.hpp"

namespace cutdensity::search {

/// The design as an exact mixture with short numbers. On cells of equal width, densities get `digits` decimal
/// places, and every mass is exactly 1 without rescaling. Weights get at least three, and two more than the densities
/// if there are over ten schemes.
Mixture shorten(const Space& space, const Design& design, int digits);

}  // namespace cutdensity::search
