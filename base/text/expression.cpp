#include "base/text/expression.hpp"

#include "base/support/errors.hpp"
#include "base/text/text.hpp"

namespace cutdensity {
namespace {

enum class Token { end, number, name, plus, minus, times, over, power, open, close, root, square, cube, unknown };

struct Symbol {
  std::string_view text;
  Token token;
};

constexpr std::array<Symbol, 17> kSymbols = {{{"+", Token::plus},
                                              {"-", Token::minus},
                                              {"*", Token::times},
                                              {"/", Token::over},
                                              {"^", Token::power},
                                              {"**", Token::power},
                                              {"²", Token::square},
                                              {"³", Token::cube},
                                              {"⋅", Token::times},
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

Polynomial within_limit(Polynomial p) {
  if (p.size() > kMaxFormulaDegree + 1) throw InputError("the degree is past the limit of 16, or 17 for a cdf");
  for (const Exact& c : p.coefficients()) within_limit(c);
  return p;
}

Exact constant_of(const Polynomial& p, const std::string& role) {
  if (p.size() > 1) throw InputError("not a polynomial: u stands " + role);
  return p[0];
}

/// A number is read as a polynomial of degree 0. Only a formula has the variable u, and products without a sign.
class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, const ConstantLookup& lookup, bool is_formula)
      : rest_(text), lookup_(lookup), is_formula_(is_formula), next_(take_symbol(rest_)) {}

  Polynomial whole() {
    if (next_.token == Token::end) throw InputError("expected a number, but the text is empty");
    Polynomial value = sum();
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

  /// The text from `start` up to the next symbol.
  [[nodiscard]] std::string since(const char* start) const {
    return printable(trimmed({start, next_.token == Token::end ? end_ : next_.text.data()}));
  }

  Polynomial sum() {
    for (Polynomial value = product();;) {
      if (accept(Token::plus)) {
        value = within_limit(value + product());
      } else if (accept(Token::minus)) {
        value = within_limit(value - product());
      } else {
        return value;
      }
    }
  }

  Polynomial product() {
    const char* start = next_.text.data();
    const char* divisor = nullptr;  // Where it began, if the last factor was one.
    for (Polynomial value = signed_power();;) {
      const Token token = next_.token;
      const bool is_implied =
          next_.text == "√" || (is_formula_ && (token == Token::name || token == Token::open || token == Token::root));
      if (is_implied && divisor != nullptr) fail_on_two_readings(start, divisor);
      if (is_implied || accept(Token::times)) {
        value = within_limit(value * signed_power());
        divisor = nullptr;
      } else if (accept(Token::over)) {
        divisor = next_.text.data();
        value = within_limit((1 / constant_of(signed_power(), "in a denominator")) * value);
      } else {
        return value;
      }
    }
  }

  [[noreturn]] void fail_on_two_readings(const char* start, const char* divisor) {
    const std::string quotient = since(start);
    const std::string below = since(divisor);
    const char* factor_start = next_.text.data();
    signed_power();
    const std::string factor = since(factor_start);
    throw InputError(since(start) + " has two readings; write (" + quotient + ")*" + factor + " or " +
                     quotient.substr(0, quotient.size() - below.size()) + "(" + below + "*" + factor + ")");
  }

  Polynomial signed_power() {
    if (++depth_ > 33) throw InputError("nesting deeper than the limit of 32");
    bool negative = false;
    while (next_.token == Token::plus || next_.token == Token::minus) {
      negative = negative != (next_.token == Token::minus);
      accept(next_.token);
    }
    Polynomial value = atom();
    if (accept(Token::power)) {
      value = raised(value, constant_of(signed_power(), "in an exponent"));
    } else if (const Token token = next_.token; accept(Token::square) || accept(Token::cube)) {
      value = raised(value, token == Token::square ? 2 : 3);
    }
    --depth_;
    return negative ? Exact(-1) * value : value;
  }

  static Polynomial raised(const Polynomial& base, const Exact& exponent) {
    if (base.size() > 1) {
      if (!exponent.is_integer() || exponent.sign() < 0)
        throw InputError("not a polynomial: u has the exponent " + exponent.text().substr(0, 40));
      Polynomial power = {1};
      for (Exact left = exponent; left.sign() > 0; left -= 1) power = within_limit(power * base);
      return power;
    }
    if (!exponent.is_integer()) throw InputError("the exponent of ^ must be an integer; use sqrt(...) for a root");
    if (abs(exponent) * std::max<std::size_t>(base[0].bits() - 1, 1) > 4 * kMaxNumberBits) fail_on_size();
    return {within_limit(base[0].pow(exponent.to_integer()))};
  }

  Polynomial atom() {
    const Symbol symbol = next_;
    if (accept(Token::number)) return {value_of_decimal(symbol.text)};
    if (accept(Token::name)) {
      if (is_formula_ && (symbol.text == "u" || symbol.text == "U")) return {0, 1};
      if (!lookup_) throw InputError("expected a number at " + in_quotes(symbol.text));
      return {lookup_(symbol.text)};
    }
    if (accept(Token::root)) {
      if (next_.token == Token::root) fail("a number under the root");
      return {Exact::sqrt(constant_of(atom(), "under a root"))};
    }
    if (!accept(Token::open)) fail("a number");
    Polynomial value = sum();
    if (!accept(Token::close)) fail("\")\"");
    return value;
  }

  std::string_view rest_;
  const char* end_ = rest_.data() + rest_.size();
  const ConstantLookup& lookup_;
  bool is_formula_;
  Symbol next_;
  int depth_ = 0;
};

}  // namespace

Exact parse_number(std::string_view text, const ConstantLookup& lookup) {
  if (text.size() > kMaxExpressionLength) throw InputError("the number is longer than the limit of 10,000 characters");
  if (!text.empty() && number_length(text) == text.size()) return value_of_decimal(text);
  return ExpressionParser(text, lookup, false).whole()[0];
}

Polynomial parse_formula(std::string_view text, const ConstantLookup& lookup) {
  if (text.size() > kMaxExpressionLength) throw InputError("the formula is longer than the limit of 10,000 characters");
  return ExpressionParser(text, lookup, true).whole();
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
