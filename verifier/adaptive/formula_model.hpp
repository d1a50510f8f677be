#pragma once

#include "verifier/adaptive/scheme_lanes.hpp"

namespace cutdensity {

/// The row of `formula` schemes in the table of models. Their Taylor models are built one at a time.
DirectModel formula_model(const Scheme& scheme, const Reduction& reduction);

}  // namespace cutdensity
