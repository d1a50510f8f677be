#pragma once

#include "io/result.hpp"
#include "text/json_output.hpp"

namespace cutdensity {

/// What result_text writes.
Json result_json(const Config& config, const Verification& result);

inline Json json_of(Terminals terminals) { return terminals.is_any() ? Json("any") : Json(terminals.count()); }

}  // namespace cutdensity
