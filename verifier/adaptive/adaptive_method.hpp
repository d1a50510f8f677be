#pragma once

#include "support/vector_path.hpp"
#include "verifier/adaptive/regions.hpp"

namespace cutdensity {

/// Branch and bound with Taylor models, for any mixture whose density is bounded and whose schemes finish.
/// Up to kMaxVariables terminals it uses the formulas for that very number.
Findings run_adaptive_method(const Mixture& mixture, const Goal& goal, VectorPath path, const Control& control);

}  // namespace cutdensity
