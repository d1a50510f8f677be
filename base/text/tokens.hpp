// Cuts an expression into tokens. It knows the spellings of Python, Julia, MATLAB, Mathematica and LaTeX.
#pragma once

#include <string_view>

#include "base/numeric/exact.hpp"

namespace cutdensity {

enum class TokenKind {
  end,
  number,
  name,
  plus,
  minus,
  times,
  over,
  power,
  superscript,
  root,
  fraction,  ///< LaTeX's, which two groups follow.
  open,
  close,
  comma,
  quote,
  unknown
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string_view text;  ///< Always a part of the expression itself, so that it tells its place.
};

/// Takes the next token off the text. A name comes without a known module, as in `np.` or `math.`.
Token take_token(std::string_view& text);

/// Whether the text is one number token, such as 12, .5, 1e-3 or Mathematica's 1.5*^-3.
bool is_decimal(std::string_view text);

/// The exact value of a number token, or a larger one if its exponent is absurd.
Exact value_of_decimal(std::string_view text);

}  // namespace cutdensity
