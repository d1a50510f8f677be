#pragma once

#include "io/json_output.hpp"
#include "io/result.hpp"

namespace cutdensity {

/// A config in which every density has mass exactly 1 and its pieces tile [0, 1].
Json mixture_json(const Mixture& mixture);

/// What result_text writes.
Json result_json(const Config& config, const Verification& result);

inline Json json_of(Terminals terminals) { return terminals.is_any() ? Json("any") : Json(terminals.count()); }

}  // namespace cutdensity
