#include "base/text/tokens.hpp"

#include <array>

#include "base/text/text.hpp"

namespace cutdensity {
namespace {

using enum TokenKind;

/// The longest match wins. In a JSON string with single backslashes, \frac and \times arrive as \f and \t and the rest.
constexpr auto kSpellings = std::to_array<Token>(
    {{plus, "+"},           {minus, "-"},        {minus, "−"},         {minus, "–"},         {times, "*"},
     {times, ".*"},         {times, "⋅"},        {times, "·"},         {times, "×"},         {times, "\\cdot"},
     {times, "\\times"},    {times, "\times"},   {over, "/"},          {over, "./"},         {over, "//"},
     {over, "⁄"},           {power, "^"},        {power, "**"},        {power, ".^"},        {superscript, "²"},
     {superscript, "³"},    {root, "√"},         {root, "\\sqrt"},     {fraction, "\\frac"}, {fraction, "\\dfrac"},
     {fraction, "\\tfrac"}, {fraction, "\frac"}, {fraction, "\tfrac"}, {open, "("},          {open, "["},
     {open, "{"},           {open, "\\left("},   {close, ")"},         {close, "]"},         {close, "}"},
     {close, "\\right)"},   {comma, ","},        {quote, "'"},         {quote, "′"},         {quote, "’"},
     {quote, "\""}});
constexpr auto kBlanks = std::to_array<std::string_view>({" ", "\t", "\n", "\r", "\xC2\xA0", "\\,", "\\;", "\\!", "$"});
constexpr auto kModules = std::to_array<std::string_view>({"np.", "numpy.", "math.", "sp.", "sympy.", "fractions."});
constexpr auto kExponentMarks = std::to_array<std::string_view>({"e", "E", "*^"});
constexpr auto kSigns = std::to_array<std::string_view>({"+", "-", "−"});

/// The length of the first of these with which the text begins, or 0.
template <std::size_t Count>
std::size_t prefix_length(std::string_view text, const std::array<std::string_view, Count>& prefixes) {
  const auto found =
      std::find_if(prefixes.begin(), prefixes.end(), [&](auto prefix) { return text.starts_with(prefix); });
  return found == prefixes.end() ? 0 : found->size();
}

std::size_t skip_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && text[at] >= '0' && text[at] <= '9') ++at;
  return at;
}

/// The length of the letter that begins the text: Latin, Greek or "_". 0 if there is none.
std::size_t letter_length(std::string_view text) {
  if (text.size() >= 2 && (text[0] == '\xCE' || text[0] == '\xCF')) return 2;
  const char c = text.empty() ? ' ' : text[0];
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ? 1 : 0;
}

/// The parts of the number that begins a text. All are empty if there is none.
struct Decimal {
  std::string_view digits;    ///< With their point.
  std::string_view exponent;  ///< With its sign.
  std::size_t length = 0;

  explicit Decimal(std::string_view text) {
    std::size_t end = skip_digits(text, 0);
    // In 2.^3 the point belongs to MATLAB's sign.
    if (text.substr(end).starts_with('.') && !text.substr(end).starts_with(".^")) end = skip_digits(text, end + 1);
    if (end == 0 || text.substr(0, end) == ".") return;
    digits = text.substr(0, end);
    length = end;
    if (end == text.size()) return;
    // Mathematica's mark of precision, as in 1.5`20., does not change the value.
    if (text.substr(end).starts_with('`')) end = std::min(text.find_first_not_of("`0123456789.", end), text.size());
    length = end;
    const std::size_t sign = end + prefix_length(text.substr(end), kExponentMarks);
    const std::size_t first_digit = sign + prefix_length(text.substr(sign), kSigns);
    if (sign == end || skip_digits(text, first_digit) == first_digit) return;
    length = skip_digits(text, first_digit);
    exponent = text.substr(sign, length - sign);
  }
};

Token spelled_token(std::string_view text) {
  Token longest = {unknown, text.substr(0, 0)};
  for (const Token& spelling : kSpellings) {
    if (text.starts_with(spelling.text) && spelling.text.size() > longest.text.size())
      longest = {spelling.kind, text.substr(0, spelling.text.size())};
  }
  return longest;
}

}  // namespace

Token take_token(std::string_view& text) {
  while (prefix_length(text, kBlanks) > 0 && spelled_token(text).kind == unknown)
    text.remove_prefix(prefix_length(text, kBlanks));
  const std::size_t module = prefix_length(text, kModules);
  if (letter_length(text.substr(module)) > 0) text.remove_prefix(module);
  Token token = spelled_token(text);
  if (const std::size_t length = Decimal(text).length) {
    token = {number, text.substr(0, length)};
  } else if (letter_length(text) > 0) {
    std::size_t length_so_far = 0;
    while (const std::size_t letter = letter_length(text.substr(length_so_far)))
      length_so_far = skip_digits(text, length_so_far + letter);
    token.text = text.substr(0, length_so_far);
    token.kind = keyword_of(token.text) == "sqrt" ? root : name;
  } else if (token.kind == unknown) {
    token = {text.empty() ? end : unknown, text};
  }
  text.remove_prefix(token.text.size());
  return token;
}

bool is_decimal(std::string_view text) { return !text.empty() && Decimal(text).length == text.size(); }

Exact value_of_decimal(std::string_view text) {
  constexpr std::int64_t kAbsurdExponent = 20'000;  // Past the limit on numbers, whatever the digits.
  const Decimal decimal(text);
  std::int64_t exponent = 0;
  for (const char c : decimal.exponent.substr(prefix_length(decimal.exponent, kSigns)))
    exponent = std::min(kAbsurdExponent, exponent * 10 + (c - '0'));
  if (prefix_length(decimal.exponent, kSigns) > 0 && decimal.exponent[0] != '+') exponent = -exponent;
  std::string digits(decimal.digits);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point);
  }
  Exact whole = Exact::from_digits(digits);
  if (whole.is_zero() || exponent == 0) return whole;
  if (exponent > 0 || exponent < -std::numeric_limits<std::int64_t>::digits10) return whole * power_of_ten(exponent);
  std::int64_t scale = 1;  // The usual case, which a large file has a million times.
  for (; exponent < 0; ++exponent) scale *= 10;
  return whole / scale;
}

}  // namespace cutdensity
