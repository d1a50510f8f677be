#pragma once

#include <string>

#include "densities/formula/term.hpp"

namespace cutdensity {

/// What a `formula` scheme has besides its curves, which are its parts. Only the reader of configs makes one.
struct Formula {
  std::vector<std::string> curve_names;
  /// Names and texts. Like the term's text they have their constants filled in, and read back as they are.
  std::vector<std::pair<std::string, std::string>> where;
  std::string text;
  Term term;
};

/// What a verdict on a mixture with such a scheme takes on trust.
inline constexpr const char* kFormulaAssumption =
    "Each formula scheme's term is the cut density of a rounding algorithm. The program does not check that: its "
    "bounds "
    "are about the given formula.";

}  // namespace cutdensity
