#pragma once

#include "verifier/adaptive/proof_host.hpp"
#include "verifier/findings.hpp"

namespace cutdensity {

/// Branch and bound with Taylor models, for any mixture whose density is bounded and whose schemes finish.
/// Up to kMaxVariables terminals it can use the formulas for that very number.
Findings run_adaptive_method(const Mixture& mixture, const Goal& goal, VectorPath path, ProofHost& host,
                             const Control& control);

}  // namespace cutdensity
