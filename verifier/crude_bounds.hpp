#pragma once

#include "verifier/findings.hpp"

namespace cutdensity {

/// Whether the cut density has no finite supremum. Assumes that every scheme finishes.
/// That happens only for any number of terminals, when a last Kleinberg-Tardos density starts at 0.
bool is_unbounded(const Mixture& mixture, Terminals terminals);

/// At least the scheme's weighted density, anywhere.
double crude_bound(const Scheme& scheme, Terminals terminals);

/// A quick bound on the whole simplex, from the largest value of each threshold density.
Findings crude_findings(const Mixture& mixture, Terminals terminals);

}  // namespace cutdensity
