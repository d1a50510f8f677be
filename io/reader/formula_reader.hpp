#pragma once

#include "base/text/number_reader.hpp"
#include "densities/formula/formula.hpp"

namespace cutdensity {

/// Compiles the "term" and "where" of a formula scheme whose curves are these entries. Errors name the character.
Formula read_term(const JsonValue& term, const std::optional<JsonValue>& where, const std::vector<JsonValue>& curves,
                  NumberReader& numbers);

}  // namespace cutdensity
