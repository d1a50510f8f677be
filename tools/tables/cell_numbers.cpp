#include "tools/tables/cell_numbers.hpp"

#include "base/support/errors.hpp"
#include "base/text/expression.hpp"
#include "base/text/syntax.hpp"
#include "base/text/text.hpp"
#include "base/text/tokens.hpp"

namespace cutdensity {
namespace {

/// As 2005-01-02, 2005-01 and 1/2/2005 do, which are arithmetic too.
bool looks_like_date(std::string_view field) {
  if (field.size() < 3 || field[0] == '-' || field.find_first_not_of("0123456789-/") != std::string_view::npos)
    return false;
  const auto slashes = std::count(field.begin(), field.end(), '/');
  return field.find('-') != std::string_view::npos ? slashes == 0 : slashes == 2;
}

}  // namespace

void CellReader::fail(std::size_t line, const std::string& cause) const {
  throw InputError(file_ + ":" + std::to_string(line) + ": " + cause);
}

Exact CellReader::number(const std::string& field, std::size_t line) {
  if (looks_like_date(field)) fail(line, in_quotes(field) + " looks like a date or a range, and is no number");
  if (field.starts_with('(') && field.ends_with(')') && is_decimal(std::string_view(field).substr(1, field.size() - 2)))
    fail(line, in_quotes(field) + " may be negative, as accountants write it; write a sign, or no brackets");
  std::string text = field;
  const auto may_be_thousands = [&field](std::size_t mark) {
    return mark > 0 && mark <= 3 && field.size() == mark + 4 && field[0] != '0';
  };
  if (may_be_thousands(field.find('.'))) grouped_by_point_ = {line, field};
  const std::size_t comma = text.find(',');
  if (comma != std::string::npos && text.find_first_of(",.", comma + 1) == std::string::npos &&
      text.find_first_of(".(") == std::string::npos) {
    if (may_be_thousands(comma))
      fail(line, in_quotes(field) +
                     " may have a decimal comma or a thousands separator; write it with a point, or without the comma");
    text[comma] = '.';
    has_decimal_comma_ = true;
  }
  if (has_decimal_comma_ && grouped_by_point_)
    fail(grouped_by_point_->first,
         in_quotes(grouped_by_point_->second) +
             " may have a thousands separator, since the file has decimal commas; write it without the point");
  try {
    if (!constants_in(text).empty()) throw InputError("not a finite number");
    return text.ends_with('%') ? parse_number(text.substr(0, text.size() - 1)) / 100 : parse_number(text);
  } catch (const InputError& error) {
    fail(line, in_quotes(field) + ": " + error.what());
  }
}

bool is_meant_as_number(std::string_view field) {
  if (looks_like_date(field)) return false;
  const std::string word = keyword_of(field);
  if (word == "nan" || word == "inf" || word == "infinity" || word == "∞") return true;
  return word.find_first_of("0123456789+-.(") == 0 || word.starts_with("√") || word.starts_with("sqrt(") ||
         number_function_length(field) > 0;
}

bool is_number(std::string_view field) {
  if (!field.empty() && field.find_first_not_of("0123456789") == std::string_view::npos) return true;
  if (!is_meant_as_number(field)) return false;
  std::string text(field.ends_with('%') ? field.substr(0, field.size() - 1) : field);
  if (number_function_length(text) == 0) std::replace(text.begin(), text.end(), ',', '.');
  try {
    static_cast<void>(parse_number(text));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::size_t number_function_length(std::string_view text) {
  constexpr std::size_t kLongestName = 24;
  const std::size_t bracket = text.substr(0, kLongestName).find('(');
  if (bracket == std::string_view::npos) return 0;
  const std::string_view name = text.substr(0, bracket);
  std::string_view rest = name;
  const Token token = take_token(rest);
  return token.kind == TokenKind::name && rest.empty() && is_number_function(token.text) ? name.size() : 0;
}

}  // namespace cutdensity
