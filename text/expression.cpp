#include "text/expression.hpp"

#include "support/errors.hpp"
#include "text/text.hpp"

namespace cutdensity {
namespace {

enum class Token { end, number, name, plus, minus, times, over, power, open, close, root, unknown };

struct Symbol {
  std::string_view text;
  Token token;
};

constexpr std::array<Symbol, 13> kSymbols = {{{"+", Token::plus},
                                              {"-", Token::minus},
                                              {"*", Token::times},
                                              {"/", Token::over},
                                              {"^", Token::power},
                                              {"(", Token::open},
                                              {")", Token::close},
                                              {"−", Token::minus},
                                              {"–", Token::minus},
                                              {"×", Token::times},
                                              {"·", Token::times},
                                              {"⁄", Token::over},
                                              {"√", Token::root}}};

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

/// The length of the letter that begins the text: Latin, Greek or "_". 0 if there is none.
std::size_t letter_length(std::string_view text) {
  if (text.size() >= 2 && (text[0] == '\xCE' || text[0] == '\xCF')) return 2;
  return !text.empty() && ((text[0] >= 'a' && text[0] <= 'z') || (text[0] >= 'A' && text[0] <= 'Z') || text[0] == '_')
             ? 1
             : 0;
}

std::size_t skip_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && is_decimal_digit(text[at])) ++at;
  return at;
}

std::size_t number_length(std::string_view text) {
  std::size_t end = skip_digits(text, 0);
  if (text.substr(end).starts_with('.')) end = skip_digits(text, end + 1);
  if (end == 1 && text[0] == '.') return 0;
  if (end == 0 || end == text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
  std::size_t digits = end + 1;
  for (const std::string_view sign : {"+", "-", "−"}) {
    if (text.substr(end + 1).starts_with(sign)) digits += sign.size();
  }
  return skip_digits(text, digits) > digits ? skip_digits(text, digits) : end;
}

/// Takes the next token off the text.
Symbol take_symbol(std::string_view& text) {
  text = trimmed(text);
  Symbol symbol = {text, text.empty() ? Token::end : Token::unknown};
  if (const std::size_t length = number_length(text)) {
    symbol = {text.substr(0, length), Token::number};
  } else if (letter_length(text) > 0) {
    std::size_t end = 0;
    while (const std::size_t letter = letter_length(text.substr(end))) end = skip_digits(text, end + letter);
    symbol = {text.substr(0, end), keyword_of(text.substr(0, end)) == "sqrt" ? Token::root : Token::name};
  } else {
    for (const Symbol& known : kSymbols) {
      if (text.starts_with(known.text)) symbol = known;
    }
  }
  text.remove_prefix(symbol.text.size());
  return symbol;
}

[[noreturn]] void fail_on_size() {
  throw InputError(
      "the number is too large or too fine: past the limit of 4096 bits (about 1200 digits) in its numerator or "
      "denominator");
}

Exact within_limit(const Exact& value) {
  if (value.bits() > kMaxNumberBits) fail_on_size();
  return value;
}

Exact value_of_decimal(std::string_view text) {
  constexpr std::int64_t kLongest = 2 * kMaxExpressionLength;
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  std::int64_t exponent = 0;
  for (const char c : text.substr(mark)) {
    if (is_decimal_digit(c)) exponent = std::min(kLongest, exponent * 10 + (c - '0'));
  }
  if (mark < text.size() && text[mark + 1] != '+' && !is_decimal_digit(text[mark + 1])) exponent = -exponent;
  std::string digits(text.substr(0, mark));
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point);
  }
  Exact whole = Exact::from_digits(digits);
  if (whole.is_zero() || exponent == 0) return within_limit(whole);
  if (exponent < 0 && exponent > -19) {
    std::int64_t scale = 1;
    for (; exponent < 0; ++exponent) scale *= 10;
    return within_limit(whole / scale);
  }
  return within_limit(whole * power_of_ten(exponent));
}

class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, const ConstantLookup& lookup)
      : rest_(text), lookup_(lookup), next_(take_symbol(rest_)) {}

  Exact whole() {
    if (next_.token == Token::end) throw InputError("expected a number, but the text is empty");
    Exact value = sum();
    if (next_.token != Token::end) fail("an operator");
    return value;
  }

 private:
  [[noreturn]] void fail(const std::string& expected) const {
    if (next_.text.starts_with(','))
      throw InputError("a decimal comma; write a point, as in 0.5, and no thousands separator");
    throw InputError("expected " + expected +
                     (next_.token == Token::end ? " at the end" : " at " + in_quotes(next_.text)));
  }

  bool accept(Token token) {
    if (next_.token != token) return false;
    next_ = take_symbol(rest_);
    return true;
  }

  Exact sum() {
    for (Exact value = product();;) {
      if (accept(Token::plus)) {
        value = within_limit(value + product());
      } else if (accept(Token::minus)) {
        value = within_limit(value - product());
      } else {
        return value;
      }
    }
  }

  Exact product() {
    bool divided = false;
    for (Exact value = signed_power();;) {
      // 2√3 is a product. 1/2√3 could mean two things, so it is refused.
      if (accept(Token::times) || (next_.text == "√" && !divided)) {
        value = within_limit(value * signed_power());
      } else if (accept(Token::over)) {
        value = within_limit(value / signed_power());
        divided = true;
      } else {
        return value;
      }
    }
  }

  Exact signed_power() {
    if (++depth_ > 33) throw InputError("nesting deeper than the limit of 32");
    bool negative = false;
    while (next_.token == Token::plus || next_.token == Token::minus) {
      negative = negative != (next_.token == Token::minus);
      accept(next_.token);
    }
    Exact value = atom();
    if (accept(Token::power)) value = raised(value, signed_power());
    --depth_;
    return negative ? -value : value;
  }

  static Exact raised(const Exact& base, const Exact& exponent) {
    if (!exponent.is_integer()) throw InputError("the exponent of ^ must be an integer; use sqrt(...) for a root");
    if (abs(exponent) * std::max<std::size_t>(base.bits() - 1, 1) > 4 * kMaxNumberBits) fail_on_size();
    return within_limit(base.pow(exponent.to_integer()));
  }

  Exact atom() {
    const Symbol symbol = next_;
    if (accept(Token::number)) return value_of_decimal(symbol.text);
    if (accept(Token::name)) {
      if (!lookup_) throw InputError("expected a number at " + in_quotes(symbol.text));
      return lookup_(symbol.text);
    }
    if (accept(Token::root)) {
      if (next_.token == Token::root) fail("a number under the root");
      return Exact::sqrt(atom());
    }
    if (!accept(Token::open)) fail("a number");
    Exact value = sum();
    if (!accept(Token::close)) fail("\")\"");
    return value;
  }

  std::string_view rest_;
  const ConstantLookup& lookup_;
  Symbol next_;
  int depth_ = 0;
};

}  // namespace

Exact parse_number(std::string_view text, const ConstantLookup& lookup) {
  if (text.size() > kMaxExpressionLength) throw InputError("the number is longer than the limit of 10,000 characters");
  return ExpressionParser(text, lookup).whole();
}

std::vector<std::string_view> constants_in(std::string_view text) {
  std::vector<std::string_view> names;
  for (text = text.substr(0, kMaxExpressionLength); !text.empty();) {
    const Symbol symbol = take_symbol(text);
    if (symbol.token == Token::name) names.push_back(symbol.text);
  }
  return names;
}

bool is_constant_name(std::string_view text) { return take_symbol(text).token == Token::name && text.empty(); }

}  // namespace cutdensity
