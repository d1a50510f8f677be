#pragma once

#include "verifier/workplace.hpp"

namespace cutdensity {

/// Why the exact method does not apply, or nothing if all five case bounds are piecewise of degree at most 2.
std::optional<std::string> exact_method_obstacle(const Mixture& mixture);

/// Maximizes every case bound on every patch in exact arithmetic. Assumes that the method applies.
/// The upper bound is the largest case bound, which the true density need not reach in Case IV.
Findings run_exact_method(const Workplace& workplace, const Goal& goal);

}  // namespace cutdensity
