#pragma once

#include <nlohmann/json.hpp>

#include "base/numeric/exact.hpp"

namespace cutdensity {

using Json = nlohmann::ordered_json;

/// ASCII only, so that it is safe on a terminal. With `as_file`, short values share a line and a line end follows.
std::string json_text(const Json& value, bool as_file = true);

/// A rational with at most this many significant digits.
Exact to_digits(const Exact& x, int digits, Rounding rounding);

/// A number that json_text writes with these very digits, which a double may not have. Only a rational with no finite
/// decimal is rounded.
Json json_number(const Exact& x, Rounding rounding);

/// Strings that read back exactly.
Json json_of(const std::vector<Exact>& numbers);

}  // namespace cutdensity
