// The cut density in plain floating point, for plots and experiments with many points. It proves nothing.
#pragma once

#include <span>

#include "densities/mixture.hpp"

namespace cutdensity {

/// The density at each point of a list, in which every point has this many coordinates. What they leave over is spread
/// as in an EdgePoint. A point may miss the simplex by 1e-6, as rounded numbers do; otherwise it throws InputError.
/// The result is infinite where a Kleinberg-Tardos scheme cannot finish. A stop throws Interrupted.
std::vector<double> float_densities(const Mixture& mixture, Terminals terminals, std::span<const double> points,
                                    std::size_t coordinates, const Control& control = {});

}  // namespace cutdensity
