#pragma once

#include <string>
#include <string_view>

namespace cutdensity {

/// Text that pdflatex sets as it stands. A character that its default fonts lack becomes its code point.
std::string latex_text(std::string_view text);

}  // namespace cutdensity
