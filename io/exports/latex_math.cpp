#include "io/exports/latex_math.hpp"

#include <fmt/format.h>

#include <map>

#include "base/numeric/exact_parts.hpp"
#include "base/text/tokens.hpp"
#include "io/exports/latex.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kLongestUnbroken = 20;  // In digits.
constexpr std::size_t kDigitsInPiece = 5;
constexpr double kSignWidth = 2.6;  // With the space around it.
constexpr double kLetterWidth = 1.3;
constexpr double kBracketWidth = 1;
constexpr double kArrowWidth = 3.6;

double digits_in(const std::string& text) { return static_cast<double>(text.size()); }

bool fits_fraction(const std::string& text) {
  const std::size_t bar = text.find('/');
  return bar == std::string::npos || std::max(bar, text.size() - bar - 1) <= kLongestUnbroken;
}

}  // namespace

LatexMath::LatexMath(const Polynomial& p) {
  for (std::size_t j = 0; j < p.size(); ++j) {
    if (p[j].is_zero()) continue;
    if (p[j].sign() < 0 || !pieces_.empty()) {
      add(p[j].sign() > 0 ? " + " : (pieces_.empty() ? "-" : " - "), kSignWidth);
      attaches_ = true;
    }
    if (j == 0 || abs(p[j]) != 1) add_factor(abs(p[j]));
    if (j > 0) attach(j == 1 ? " u" : fmt::format(" u^{{{}}}", j), kLetterWidth + (j == 1 ? 0 : 2));
  }
  if (pieces_.empty()) add("0", 1);
}

LatexMath& LatexMath::add(std::string latex, double width) {
  if (attaches_) return attach(latex, width);
  pieces_.push_back({std::move(latex), width});
  return *this;
}

LatexMath& LatexMath::attach(const std::string& latex, double width) {
  if (pieces_.empty()) pieces_.emplace_back();
  pieces_.back().latex += latex;
  pieces_.back().width += width;
  attaches_ = false;
  return *this;
}

/// It is not negative.
void LatexMath::add_rational(const std::string& text) {
  const std::size_t bar = text.find('/');
  if (bar != std::string::npos && fits_fraction(text)) {
    const std::string above = text.substr(0, bar);
    const std::string below = text.substr(bar + 1);
    add("\\frac{" + above + "}{" + below + "}", std::max(digits_in(above), digits_in(below)) + kBracketWidth);
    return;
  }
  const std::size_t step = text.size() <= kLongestUnbroken ? text.size() : kDigitsInPiece;
  for (std::size_t start = 0; start < text.size(); start += step) {
    const std::string digits = text.substr(start, step);
    add(digits, digits_in(digits));
    pieces_.back().goes_on = start + step < text.size();
  }
}

LatexMath& LatexMath::add_number(const Exact& x) {
  const Exact root = x.radicand() == 0 ? Exact() : Exact::sqrt(x.radicand());
  const Exact rational = Exact(Exact::Parts{x.parts().rational, {}, 0});
  const auto add_sign = [this](const char* sign) {
    add(sign, kSignWidth);
    attaches_ = true;
  };
  if (rational.sign() < 0) add_sign("-");
  if (!rational.is_zero() || root.is_zero()) add_rational(root.is_zero() ? abs(x).text() : abs(rational).canonical());
  if (root.is_zero()) return *this;
  const Exact factor = (x - rational) / root;
  if (factor.sign() < 0 || !rational.is_zero()) add_sign(factor.sign() < 0 ? "-" : "+");
  const std::string times = abs(factor).canonical();
  if (!fits_fraction(times)) add("(", kBracketWidth);
  if (times != "1") add_rational(times);
  if (!fits_fraction(times)) attach(")", kBracketWidth);
  const std::string radicand = std::to_string(x.radicand());
  return add("\\sqrt{" + radicand + "}", digits_in(radicand) + 2 * kBracketWidth);
}

LatexMath& LatexMath::add_factor(const Exact& x) {
  if (x.radicand() == 0 && x.sign() >= 0 && fits_fraction(x.text())) return add_number(x);
  add("(", kBracketWidth);
  attaches_ = true;
  return add_number(x).attach(")", kBracketWidth);
}

LatexMath& LatexMath::add_term(std::string_view text) {
  constexpr double kFunctionWidth = 7;
  static const std::map<std::string_view, std::string> functions = {{"sum", "\\sum\\nolimits_{v}"},
                                                                    {"sum_above", "\\sum\\nolimits_{v>u}"},
                                                                    {"sum_below", "\\sum\\nolimits_{v<u}"},
                                                                    {"product", "\\prod\\nolimits_{v}"},
                                                                    {"product_above", "\\prod\\nolimits_{v>u}"},
                                                                    {"product_below", "\\prod\\nolimits_{v<u}"},
                                                                    {"integral", "\\int_{t=0}^1"},
                                                                    {"exp", "\\exp"},
                                                                    {"sqrt", "\\surd"}};
  for (Token token = take_token(text); token.kind != TokenKind::end; token = take_token(text)) {
    const std::string word(token.text);
    if (functions.contains(token.text)) {
      add(functions.at(token.text) + " ", kFunctionWidth);
    } else if (token.kind == TokenKind::number) {
      add_rational(word);
    } else if (token.kind == TokenKind::power) {  // A whole number follows, in brackets if it is negative.
      const std::size_t length =
          text.starts_with('(') ? text.find(')') + 1 : std::min(text.find_first_not_of("0123456789"), text.size());
      attach(fmt::format("^{{{}}}", text.substr(0, length)), static_cast<double>(length));
      text.remove_prefix(length);
    } else if (token.kind == TokenKind::name && word.size() > 1) {
      const std::string name = latex_text(word);
      add("\\mbox{\\itshape " + name + "}", 2 * digits_in(name));
    } else if (token.kind == TokenKind::name) {
      add(word == "_" ? "\\_" : word, 2);
    } else if (token.kind == TokenKind::quote || token.kind == TokenKind::close) {
      add(token.kind == TokenKind::quote ? "{}'" : word, kBracketWidth);
    } else {
      add(word == "*" ? " \\cdot " : word, word == "(" ? kBracketWidth : kSignWidth);
    }
  }
  return *this;
}

LatexMath& LatexMath::add_words(const std::string& words) {
  return add("\\mbox{" + words + "}", kLetterWidth * digits_in(words));
}

double LatexMath::width() const {
  double total = 0;
  for (const Unbroken& piece : pieces_) total += piece.width;
  return total;
}

std::string LatexMath::latex() const {
  std::string all;
  for (const Unbroken& piece : pieces_) all += piece.latex;
  return all;
}

std::vector<std::string> LatexMath::lines(double most_width) const {
  const double room = width() <= most_width ? most_width : most_width - kArrowWidth;
  std::vector<std::string> all = {"$"};
  double used = 0;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (i > 0 && used + pieces_[i].width > room) {
      all.back() += pieces_[i - 1].goes_on ? "\\hookleftarrow$" : "$";
      all.emplace_back("${}");
      used = 0;
    }
    all.back() += pieces_[i].latex;
    used += pieces_[i].width;
  }
  all.back() += pieces_.empty() ? "{}$" : "$";
  return all;
}

}  // namespace cutdensity
