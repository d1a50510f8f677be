#pragma once

#include "verifier/adaptive/cover.hpp"

namespace cutdensity {

/// A guess at how much of the open model's `error` each variable causes. The box is best split along the largest.
PerVariable error_shares(Cover& cover, double error);

}  // namespace cutdensity
