#pragma once

#include <string>
#include <vector>

#include "base/support/control.hpp"

namespace cutdensity {

/// Names are taken as they are written, so one that is spelled in two ways makes two vertices. This notes the first few
/// pairs that differ only in case, in the spelling of a number, in the width or the alphabet of a letter, in invisible
/// characters or in how an accent is encoded.
std::vector<std::string> lookalike_notes(const std::vector<std::string>& names, const Control& control);

}  // namespace cutdensity
