#include "base/text/expression.hpp"

#include <algorithm>
#include <limits>

#include "base/support/errors.hpp"
#include "base/text/syntax.hpp"
#include "base/text/text.hpp"
#include "base/text/tokens.hpp"

namespace cutdensity {
namespace {

[[noreturn]] void fail_on_size() {
  throw InputError(
      "the number is too large or too fine: past the limit of 4096 bits (about 1200 digits) in its numerator or "
      "denominator");
}

Exact within_limit(const Exact& value) {
  if (value.bits() > kMaxNumberBits) fail_on_size();
  return value;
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

Polynomial raised(const Polynomial& base, const Exact& exponent) {
  if (base.size() > 1) {
    if (!exponent.is_integer() || exponent.sign() < 0)
      throw InputError("not a polynomial: u has the exponent " + exponent.text().substr(0, 40));
    Polynomial power = {1};
    for (Exact left = exponent; left.sign() > 0; left -= 1) power = within_limit(power * base);
    return power;
  }
  if (!(2 * exponent).is_integer()) throw InputError("the exponent of ^ must be an integer, or half of one for a root");
  if (!exponent.is_integer()) return raised({Exact::sqrt(base[0])}, 2 * exponent);
  // Refused before it is computed.
  if (abs(exponent) * std::max<std::size_t>(base[0].bits() - 1, 1) > 4 * kMaxNumberBits) fail_on_size();
  return {base[0].pow(exponent.to_integer())};
}

bool is_short_whole(std::string_view text) {
  return !text.empty() && text.size() <= std::numeric_limits<std::int64_t>::digits10 && text[0] != '0' &&
         std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

/// A number is a polynomial of degree 0.
Polynomial evaluate(std::string_view text, bool is_formula, const ConstantLookup& lookup, ConstantTest is_constant) {
  if (text.size() > kMaxExpressionLength)
    throw InputError(std::string(is_formula ? "the formula" : "the number") +
                     " is longer than the limit of 10,000 characters");
  const auto value_of = [&lookup](std::string_view name) {
    if (!lookup) throw InputError("expected a number at " + in_quotes(name));
    return lookup(name);
  };
  if (!is_constant) {
    is_constant = [&](std::string_view name) {
      try {
        return lookup && (lookup(name), true);
      } catch (const InputError&) {
        return false;
      }
    };
  }
  std::vector<Polynomial> stack;
  const auto pop = [&stack] {
    Polynomial top = std::move(stack.back());
    stack.pop_back();
    return top;
  };
  const auto result_of = [&](const Step& step) -> Polynomial {
    if (step.operation == Operation::number) return {value_of_decimal(step.text)};
    if (step.operation == Operation::name)
      return is_formula && is_variable_u(step.text) ? Polynomial{0, 1} : Polynomial{value_of(step.text)};
    const Polynomial right = pop();
    if (step.operation == Operation::negate) return Exact(-1) * right;
    if (step.operation == Operation::root) return {Exact::sqrt(constant_of(right, "under a root"))};
    const Polynomial left = pop();
    if (step.operation == Operation::add) return left + right;
    if (step.operation == Operation::subtract) return left - right;
    if (step.operation == Operation::multiply) return left * right;
    if (step.operation == Operation::divide) return (1 / constant_of(right, "in a denominator")) * left;
    return raised(left, constant_of(right, "in an exponent"));
  };
  for (const Step& step : parse_steps(text, {is_formula, is_constant})) stack.push_back(within_limit(result_of(step)));
  return pop();
}

}  // namespace

Exact parse_number(std::string_view text, const ConstantLookup& lookup, const ConstantTest& is_constant) {
  // A large file has little but decimals and plain fractions, and these need no parser.
  if (const std::size_t bar = text.find('/');
      bar != text.npos && is_short_whole(text.substr(0, bar)) && is_short_whole(text.substr(bar + 1)))
    return Exact::from_digits(text.substr(0, bar)) / Exact::from_digits(text.substr(bar + 1));
  if (text.size() <= kMaxExpressionLength && is_decimal(text)) return within_limit(value_of_decimal(text));
  return evaluate(text, /*is_formula=*/false, lookup, is_constant)[0];
}

Polynomial parse_formula(std::string_view text, const ConstantLookup& lookup, const ConstantTest& is_constant) {
  return evaluate(text, /*is_formula=*/true, lookup, is_constant);
}

Exact parse_count(std::string_view text, const ConstantLookup& lookup) {
  const auto is_digits = [](std::string_view part) {
    return is_decimal(part) && part.find_first_of(".eE*") == part.npos;
  };
  std::string_view rest = text;
  const Token first = take_token(rest);
  const Token sign = take_token(rest);
  const Token second = take_token(rest);
  if (is_digits(first.text) && sign.kind == TokenKind::minus && is_digits(second.text))
    throw InputError(in_quotes(text) + " may be a range or a difference; write one number, or a range as in 3..8");
  if (sign.kind == TokenKind::end && first.text.ends_with(".000") && first.text.size() <= std::size("999.000") - 1)
    throw InputError(in_quotes(text) +
                     " may have a thousands separator or a decimal point; write it without the point");
  return parse_number(text, lookup);
}

std::vector<std::string_view> constants_in(std::string_view text) {
  std::vector<std::string_view> names;
  text = text.substr(0, kMaxExpressionLength);
  for (Token token = take_token(text); token.kind != TokenKind::end;) {
    const Token next = take_token(text);
    if (token.kind == TokenKind::name && !(next.kind == TokenKind::open && is_number_function(token.text)))
      names.push_back(token.text);
    token = next;
  }
  return names;
}

bool is_constant_name(std::string_view text) {
  std::string_view rest = text;
  const Token token = take_token(rest);
  return token.kind == TokenKind::name && token.text == text;
}

}  // namespace cutdensity
