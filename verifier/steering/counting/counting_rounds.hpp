// Drives the rounds of the counting method.
#pragma once

#include "verifier/adaptive/adaptive_method.hpp"

namespace cutdensity {

/// Counts until the goal is met, or notes what stops it. It gives up after this much work, in steps of the term times
/// cases, and without a time limit after some minutes. Returns false if more work could have helped.
bool make_counting_attempt(AdaptiveProof& proof, double most_work);

}  // namespace cutdensity
