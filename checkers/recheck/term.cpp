#include "term.hpp"

#include <algorithm>
#include <set>

namespace recheck {
namespace {

using Tree = std::shared_ptr<const Term>;

/// A polynomial in named quantities. Those whose names begin with "+" are at least 0.
using Expanded = std::map<std::multiset<std::string>, Surd>;

std::optional<Surd> constant_in(const Expanded& p) {
  if (p.empty()) return Surd{};
  return p.size() == 1 && p.begin()->first.empty() ? std::optional(p.begin()->second) : std::nullopt;
}

/// The term with v = 0, or with v = u.
Expanded expanded(const Term& term, bool v_is_u, int& unknowns) {
  constexpr std::size_t kMostMonomials = 200;
  Expanded unknown = {{{"?" + std::to_string(++unknowns)}, Surd{1}}};
  if (term.kind == Term::kAtOwn || term.kind == Term::kAtOther) {
    const bool is_at_zero = term.kind == Term::kAtOther && !v_is_u;
    if (is_at_zero && term.reads != Term::kDensity) return {};
    return {{{(is_at_zero ? "+0 " : "+u ") + std::to_string(term.reads) + " " + std::to_string(term.curve)}, Surd{1}}};
  }
  if (term.kind == Term::kTerminals || term.kind == Term::kTime)
    return {{{term.kind == Term::kTime ? "+t" : "+k"}, Surd{1}}};
  Expanded result = {{{}, term.number}};
  if (term.kind == Term::kInverse || term.kind == Term::kExp) {
    const std::optional<Surd> x = constant_in(expanded(*term.a, v_is_u, unknowns));
    if (!x || (x->sign() == 0) != (term.kind == Term::kExp)) return unknown;
    result = {{{}, term.kind == Term::kExp ? Surd{1} : x->inverse()}};
  } else if (term.kind == Term::kAdd) {
    result = expanded(*term.a, v_is_u, unknowns);
    for (const auto& [monomial, factor] : expanded(*term.b, v_is_u, unknowns))
      result[monomial] = result[monomial] + factor;
  } else if (term.kind == Term::kMultiply) {
    const Expanded right = expanded(*term.b, v_is_u, unknowns);
    for (const auto& [first, x] : expanded(*term.a, v_is_u, unknowns)) {
      for (const auto& [second, y] : right) {
        std::multiset<std::string> both = first;
        both.insert(second.begin(), second.end());
        result[both] = result[both] + x * y;
      }
    }
  } else if (term.kind != Term::kNumber) {
    return unknown;
  }
  std::erase_if(result, [](const auto& entry) { return entry.second.sign() == 0; });
  return result.size() > kMostMonomials ? unknown : result;
}

std::optional<int> sign_of(const Expanded& p) {
  int sign = 0;
  for (const auto& [monomial, factor] : p) {
    if ((!monomial.empty() && monomial.rbegin()->front() != '+') || sign == -factor.sign()) return std::nullopt;
    sign = factor.sign();
  }
  return sign;
}

Tree tree(Term term) {
  term.size += (term.a ? term.a->size : 0) + (term.b ? term.b->size : 0);
  if (term.size > 20'000) throw OutOfReach("a term has more than 20,000 operations once it is written out");
  return std::make_shared<const Term>(std::move(term));
}
Tree number(const Surd& x) { return tree({.kind = Term::kNumber, .number = x}); }
Tree times(const Tree& a, const Tree& b) { return tree({Term::kMultiply, a, b}); }

/// 1/(a b) is 1/a times 1/b.
Tree inverse(const Tree& x) {
  if (x->kind == Term::kNumber && x->number.sign() != 0) return number(x->number.inverse());
  return x->kind == Term::kMultiply ? times(inverse(x->a), inverse(x->b)) : tree({Term::kInverse, x});
}

struct Names {
  const std::vector<std::string>& curves;
  const std::map<std::string, std::string>& where;
  long& field;
};

/// Where in the term the text stands.
struct Inside {
  bool sum_or_product = false;
  bool integral = false;
  int depth = 0;
};

class TermParser {
 public:
  TermParser(std::string_view text, const Names& names) : text_(text), names_(names) {}

  Tree whole(Inside inside) {
    Tree term = sum(inside);
    if (!text_.empty()) fail();
    return term;
  }

 private:
  [[noreturn]] void fail() const {
    throw BadInput("a term is not in canonical form, at \"" + std::string(text_.substr(0, 20)) + "\"");
  }

  bool take(std::string_view sign) {
    const bool found = text_.starts_with(sign);
    if (found) text_.remove_prefix(sign.size());
    return found;
  }
  std::string take_while(bool (*belongs)(char)) {
    std::string word(text_.begin(), std::find_if_not(text_.begin(), text_.end(), belongs));
    text_.remove_prefix(word.size());
    return word;
  }
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static bool is_letter(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || (c & 0x80) != 0;
  }

  Tree sum(Inside inside) {
    if (++inside.depth > 200) throw OutOfReach("a term is nested more than 200 deep");
    Tree total = take("-") ? times(number({-1}), product(inside)) : product(inside);
    for (;;) {
      const bool is_minus = take(" - ") || take("-");
      if (!is_minus && !take(" + ") && !take("+")) return total;
      total = tree({Term::kAdd, total, is_minus ? times(number({-1}), product(inside)) : product(inside)});
    }
  }

  Tree product(const Inside& inside) {
    Tree total = power(inside);
    for (bool divides = false; (divides = take("/")) || take("*");)
      total = times(total, divides ? inverse(power(inside)) : power(inside));
    return total;
  }

  Tree power(const Inside& inside) {
    Tree base = atom(inside);
    if (!take("^")) return base;
    const bool is_negative = take("(-");
    const std::string digits = take_while(is_digit);
    if (digits.empty() || digits.size() > 4 || (is_negative && !take(")"))) fail();
    Tree result = number({1});
    for (int n = std::stoi(digits); n > 0; --n)
      result = result->kind == Term::kNumber && base->kind == Term::kNumber ? number(result->number * base->number)
                                                                            : times(result, base);
    return is_negative ? inverse(result) : result;
  }

  Tree bracket(const Inside& inside) {
    if (!take("(")) fail();
    Tree inner = sum(inside);
    if (!take(")")) fail();
    return inner;
  }

  Tree atom(Inside inside) {
    if (text_.starts_with("(")) return bracket(inside);
    if (const std::string digits = take_while(is_digit); !digits.empty()) {
      const std::string fraction = take(".") ? take_while(is_digit) : "";
      return number({mpq_class(digits + fraction, 10) / mpq_class("1" + std::string(fraction.size(), '0'), 10)});
    }
    const std::string name = take_while(is_letter);
    if (name == "u" || (name == "v" && inside.sum_or_product))
      return tree({name == "u" ? Term::kAtOwn : Term::kAtOther});
    if (name == "k" || (name == "t" && inside.integral)) return tree({name == "k" ? Term::kTerminals : Term::kTime});
    if (names_.where.contains(name)) return TermParser(names_.where.at(name), names_).whole(inside);
    if (const auto curve = std::find(names_.curves.begin(), names_.curves.end(), name); curve != names_.curves.end()) {
      const Term::Reads reads = take("'") ? Term::kDensity : Term::kDistribution;
      const bool is_own = take("(u)");
      if (!is_own && !(inside.sum_or_product && take("(v)"))) fail();
      return tree({.kind = is_own ? Term::kAtOwn : Term::kAtOther,
                   .reads = reads,
                   .curve = static_cast<std::size_t>(curve - names_.curves.begin())});
    }
    if (name == "sqrt") return root(bracket(inside));
    if (name == "exp") return tree({Term::kExp, bracket(inside)});
    if (name == "integral" && !std::exchange(inside.integral, true)) return tree({Term::kIntegral, bracket(inside)});
    return over_others(name, inside);
  }

  Tree root(const Tree& radicand) {
    const mpq_class& d = radicand->number.a;
    if (radicand->kind != Term::kNumber || radicand->number.b != 0 || d.get_den() != 1 || d < 2 || d > 1e13 ||
        (names_.field != 0 && d != names_.field))
      fail();
    return number({0, 1, names_.field = d.get_num().get_si()});
  }

  Tree over_others(const std::string& name, Inside inside) {
    const std::string start = name.substr(0, name.find('_'));
    const std::string ending = name.substr(start.size());
    if ((start != "sum" && start != "product") || (!ending.empty() && ending != "_above" && ending != "_below") ||
        std::exchange(inside.sum_or_product, true))
      fail();
    Term term = {start == "sum" ? Term::kSum : Term::kProduct, bracket(inside)};
    term.side = ending.empty() ? Term::kBothSides : (ending == "_above" ? Term::kAbove : Term::kBelow);
    int unknowns = 0;
    term.sign_at_start =
        sign_of(expanded({Term::kAdd, term.a, number({start == "sum" ? 0 : -1})}, term.side == Term::kAbove, unknowns));
    return tree(term);
  }

  std::string_view text_;
  const Names& names_;
};

}  // namespace

std::shared_ptr<const Term> read_term(const std::string& text, const std::vector<std::string>& curves,
                                      const std::map<std::string, std::string>& where, long& field) {
  const Names names = {curves, where, field};
  return TermParser(text, names).whole({});
}

}  // namespace recheck
