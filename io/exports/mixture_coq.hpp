// A mixture as data for the Coq development in checkers/formal/.
#pragma once

#include "io/config.hpp"

namespace cutdensity {

/// Defines the_grid, the_mixture and the_ratio. Coq checks all of it, so no proof rests on this function.
/// Throws InputError with the cause, for a config that the formal proof does not cover.
std::string mixture_coq(const Config& config);

}  // namespace cutdensity
