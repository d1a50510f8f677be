#pragma once

#include <string>
#include <string_view>

#include "base/numeric/exact.hpp"

namespace cutdensity {

/// Text that pdflatex sets as it stands. A character that its default fonts lack becomes its code point.
std::string latex_text(std::string_view text);

/// An exact number, for math mode.
std::string latex_number(const Exact& x);

}  // namespace cutdensity
