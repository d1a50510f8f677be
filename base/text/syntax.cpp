#include "base/text/syntax.hpp"

#include <algorithm>
#include <utility>

#include "base/support/errors.hpp"
#include "base/text/text.hpp"
#include "base/text/tokens.hpp"

namespace cutdensity {
namespace {

constexpr int kMostBrackets = 32;

bool is_among(const std::string& word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

[[noreturn]] void fail_on_two_readings(const std::string& text, const std::string& one, const std::string& other) {
  throw InputError(printable(text + " has two readings; write " + one + " or " + other));
}

/// Recursive descent: a sum has products, a product has powers, and a power has an atom and an exponent.
class SyntaxParser {
 public:
  SyntaxParser(std::string_view text, const Vocabulary& vocabulary)
      : rest_(text), vocabulary_(vocabulary), last_{TokenKind::end, text.substr(0, 0)}, next_(take_token(rest_)) {}

  std::vector<Step> whole() {
    if (at(TokenKind::end)) throw InputError("expected a number, but the text is empty");
    sum();
    if (!at(TokenKind::end)) fail("an operator");
    return std::move(steps_);
  }

 private:
  using Place = const char*;

  [[noreturn]] void fail(const std::string& expected) const {
    if (at(TokenKind::comma)) throw InputError("a decimal comma; write a point, as in 0.5, and no thousands separator");
    throw InputError("expected " + expected + (at(TokenKind::end) ? " at the end" : " at " + in_quotes(next_.text)));
  }

  [[nodiscard]] bool at(TokenKind kind) const { return next_.kind == kind; }
  bool accept(TokenKind kind) {
    if (!at(kind)) return false;
    last_ = std::exchange(next_, take_token(rest_));
    if (vocabulary_.reached != nullptr) *vocabulary_.reached = here();
    return true;
  }
  void emit(Operation operation, std::string_view text = {}) { steps_.push_back({operation, text, last_.text.data()}); }

  [[nodiscard]] Place here() const { return next_.text.data(); }
  /// The text from `start` to the end of the last token that was taken.
  [[nodiscard]] std::string since(Place start) const { return {start, last_.text.data() + last_.text.size()}; }
  [[nodiscard]] bool touches_last() const { return last_.text.data() + last_.text.size() == here(); }

  void sum() {
    for (product(); accept(TokenKind::plus) || accept(TokenKind::minus);) {
      const Operation operation = last_.kind == TokenKind::plus ? Operation::add : Operation::subtract;
      product();
      emit(operation);
    }
  }

  void product() {
    const Place start = here();
    Place divisor = nullptr;  // Where it began, if the last factor was one,
    std::string_view over;    // and the sign before it.
    for (signed_power();;) {
      if (at(TokenKind::over)) {
        // In Julia, // binds more tightly than /.
        if (divisor != nullptr && next_.text == "//" && over != "//") refuse_after_quotient(start, divisor);
        over = next_.text;
        accept(TokenKind::over);
        divisor = here();
        signed_power();
        emit(Operation::divide);
        continue;
      }
      if (at_unsigned_factor()) {
        if (divisor != nullptr) refuse_after_quotient(start, divisor);
        unsigned_factor(start);
      } else if (accept(TokenKind::times)) {
        signed_power();
      } else {
        return;
      }
      emit(Operation::multiply);
      divisor = nullptr;
    }
  }

  /// Whether a factor follows with no sign between, as in 2u or 3√5.
  [[nodiscard]] bool at_unsigned_factor() const {
    const bool at_bracket = at(TokenKind::open) && next_.text.ends_with('(');
    return at(TokenKind::root) || at(TokenKind::fraction) ||
           (vocabulary_.is_formula && (at(TokenKind::name) || at_bracket));
  }

  /// 1/2u may be (1/2)*u or 1/(2*u).
  [[noreturn]] void refuse_after_quotient(Place start, Place divisor) {
    const std::string before = since(start);
    const std::string sign = accept(TokenKind::over) ? "/" : "*";
    const auto above = static_cast<std::size_t>(divisor - start);
    const Place factor_start = here();
    signed_power();
    const std::string factor = sign + since(factor_start);
    fail_on_two_readings(since(start), "(" + before + ")" + factor,
                         before.substr(0, above) + "(" + before.substr(above) + factor + ")");
  }

  void unsigned_factor(Place start) {
    const Token before = last_;
    const std::string left = since(start);
    const Place reach = touches_last() && !at(TokenKind::root) ? open_operand_ : nullptr;
    const bool after_point =
        touches_last() && before.kind == TokenKind::number && before.text.find('.') != before.text.npos;
    const Place factor_start = here();
    const std::size_t first_step = steps_.size();
    const bool is_fraction = at(TokenKind::fraction);
    signed_power();
    const std::string factor = since(factor_start);
    const auto has_only = [&factor](const char* characters) {
      return factor.find_first_not_of(characters) == factor.npos;
    };
    if (after_point && has_only("(0123456789)"))
      fail_on_two_readings(left + factor, left + "*" + factor, "the repeating decimal as a fraction");
    const auto factor_steps = steps_.begin() + static_cast<std::ptrdiff_t>(first_step);
    const bool is_number =
        std::none_of(factor_steps, steps_.end(), [](const Step& step) { return is_variable_u(step.text); });
    if (is_fraction && is_number && before.kind == TokenKind::number)  // A mixed number.
      fail_on_two_readings(left + factor, left + "*" + factor, left + "+" + factor);
    if (reach != nullptr && is_number) {  // u^2b or √2b. With u in that factor, only one reading is a polynomial.
      const auto outside = static_cast<std::size_t>(reach - start);
      fail_on_two_readings(left + factor, left + "*" + factor,
                           left.substr(0, outside) + "(" + left.substr(outside) + "*" + factor + ")");
    }
  }

  /// `raised_by` is the sign before it, if it is itself an exponent.
  void signed_power(std::string_view raised_by = {}) {
    if (depth_++ > kMostBrackets) throw InputError("nesting deeper than the limit of 32");
    bool negative = false;
    while (accept(TokenKind::plus) || accept(TokenKind::minus)) negative = negative != (last_.kind == TokenKind::minus);
    atom();
    if (accept(TokenKind::power)) {
      // a^b^c is a^(b^c), as in mathematics. MATLAB reads it as (a^b)^c, so with its own sign such a chain is refused.
      if (raised_by == ".^" || (!raised_by.empty() && last_.text == ".^"))
        fail_on_two_readings("a.^b.^c", "(a.^b).^c", "a.^(b.^c)");
      const Place exponent = at(TokenKind::open) ? nullptr : here();
      signed_power(last_.text);
      emit(Operation::power);
      open_operand_ = exponent;
    } else if (accept(TokenKind::superscript)) {
      emit(Operation::number, last_.text == "²" ? "2" : "3");
      emit(Operation::power);
      open_operand_ = nullptr;
    }
    if (negative) emit(Operation::negate);
    --depth_;
  }

  void atom() {
    Place operand = nullptr;
    if (accept(TokenKind::number)) {
      number(last_.text);
    } else if (accept(TokenKind::name)) {
      name(last_.text);
    } else if (accept(TokenKind::fraction)) {
      group("{");
      group("{");
      emit(Operation::divide);
    } else if (accept(TokenKind::root)) {
      operand = at(TokenKind::open) ? nullptr : here();
      radicand(last_.text);
      emit(Operation::root);
    } else {
      if (!at(TokenKind::open)) fail("a number");
      group("({");
    }
    open_operand_ = operand;
  }

  /// Where e is a constant, 2e+2 may be 200 or 2*e+2.
  void number(std::string_view text) {
    const std::size_t mark = text.find_first_of("eE");
    std::string_view after = text.substr(std::min(mark, text.size()));
    if (!after.empty() && vocabulary_.is_constant(take_token(after).text)) {
      const std::string digits(text.substr(0, mark));
      fail_on_two_readings(std::string(text), digits + "*10^(" + std::string(text.substr(mark + 1)) + ")",
                           digits + "*" + std::string(text.substr(mark)));
    }
    emit(Operation::number, text);
  }

  void name(std::string_view text) {
    if (vocabulary_.is_function && vocabulary_.is_function(text)) {
      const bool has_prime = accept(TokenKind::quote);
      group("([");
      return steps_.push_back({has_prime ? Operation::call_derivative : Operation::call, text, text.data()});
    }
    if (vocabulary_.is_function && at(TokenKind::quote))
      throw InputError(in_quotes(text) + " is no curve, so it takes no prime");
    const bool is_factor = vocabulary_.is_formula && vocabulary_.is_constant(text);
    if (!at(TokenKind::open) || !is_number_function(text) || is_factor) return emit(Operation::name, text);
    const std::string function = keyword_of(text);
    const char opener = open("([");
    const Place start = here();
    const bool is_quoted = accept(TokenKind::quote);
    sum();
    if (is_quoted && !accept(TokenKind::quote)) fail("a closing quote");
    if (function.starts_with("int") && since(start).find_first_not_of("-0123456789") != std::string::npos)
      throw InputError(std::string(text) + " would round its argument; write a whole number there");
    if (is_among(function, {"rational", "fraction"}) && accept(TokenKind::comma)) {
      sum();
      emit(Operation::divide);
    }
    close(opener);
  }

  /// LaTeX takes one character without braces, and its \sqrt[3] is no square root.
  void radicand(std::string_view sign) {
    const bool is_latex = sign[0] == '\\';
    if (at(TokenKind::open)) return group(is_latex ? "{" : "([{");
    if (is_latex && next_.text.size() > 1) fail("\"{\"");
    if (at(TokenKind::root)) fail("a number under the root");
    atom();
  }

  void group(std::string_view openers) {
    const char opener = open(openers);
    sum();
    close(opener);
  }

  char open(std::string_view openers) {
    if (!at(TokenKind::open) || openers.find(next_.text.back()) == std::string_view::npos)
      fail(in_quotes(openers.substr(0, 1)));
    accept(TokenKind::open);
    return last_.text.back();
  }

  void close(char opener) {
    const std::string closer = opener == '(' ? ")" : (opener == '[' ? "]" : "}");
    if (!at(TokenKind::close) || !next_.text.ends_with(closer)) fail(in_quotes(closer));
    accept(TokenKind::close);
  }

  std::string_view rest_;
  const Vocabulary& vocabulary_;
  Token last_;
  Token next_;
  std::vector<Step> steps_;
  int depth_ = 0;
  Place open_operand_ = nullptr;  ///< The start of an exponent or radicand without brackets, if one has just ended.
};

}  // namespace

std::vector<Step> parse_steps(std::string_view text, const Vocabulary& vocabulary) {
  return SyntaxParser(text, vocabulary).whole();
}

bool is_number_function(std::string_view name) {
  return name == "S" || is_among(keyword_of(name), {"rational", "fraction", "decimal", "float", "float64", "float32",
                                                    "integer", "int64", "int32"});
}

}  // namespace cutdensity
