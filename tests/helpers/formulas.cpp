#include "tests/helpers/formulas.hpp"

#include <boost/math/quadrature/gauss.hpp>

namespace cutdensity {
namespace {

// F bends. G is linear up to its knot at 1/3, where its density jumps.
constexpr const char* kRandomCurves = R"({"F": "1/2 + u", "G": [{"from": 0, "to": "1/3", "polynomial": [2]},
    {"from": "1/3", "to": 1, "polynomial": ["1/2"]}]})";

}  // namespace

std::string formula_text(const std::string& term, const std::string& curves) {
  return R"({"schemes": [{"type": "formula", "weight": 1, "curves": )" + curves + R"(, "term": ")" + term + "\"}]}";
}

Mixture formula_alone(const std::string& term, const std::string& curves) {
  return parse_config(formula_text(term, curves), "f.json").mixture;
}

std::vector<std::pair<SchemeType, std::string>> five_terms() {
  return {{SchemeType::exponential_clocks, "sum(v)"},
          {SchemeType::kleinberg_tardos, "F'(u) * sum(F(v)) / (F(u) + sum(F(v)))^2"},
          {SchemeType::single_threshold, "F'(u) * (1/(1 + sum_above(1)) - product_above(0)/k)"},
          {SchemeType::independent_thresholds, "F'(u) * (integral(product(1 - t*F(v))) - product(1 - F(v))/k)"},
          {SchemeType::descending_thresholds,
           "F'(u) * (product_above(1 - F(v) + F(u)) - product_above(1 - F(v)) * product_below(1 - F(u)))"}};
}

RandomFormula::RandomFormula(Random& random) : random_(random) {
  const Expression first = draw(2, {});
  const Expression second = over_others(2, {});
  const Expression third = draw(2, {});
  root_ = {first.text + " * " + second.text + " + " + third.text,
           [=](const Variables& x) { return first.value(x) * second.value(x) + third.value(x); }};
}

Mixture RandomFormula::mixture() const { return formula_alone(term(), kRandomCurves); }

long double RandomFormula::density(const std::vector<Exact>& at) const {
  long double total = 0;
  for (std::size_t end = 0; end < 2; ++end) {
    std::vector<long double> others;
    for (std::size_t l = 0; l < at.size(); ++l) {
      if (l != end) others.push_back(at[l].approximate());
    }
    total += root_.value({.u = at[end].approximate(), .others = &others});
  }
  return total;
}

RandomFormula::Expression RandomFormula::leaf(Scope scope) {
  const std::size_t choice = random_.below(8);
  if (choice == 0 && scope.has_t) return {"t", [](const Variables& x) { return x.t; }};
  if (choice == 0 && !scope.has_v)
    return {"(1/k)", [](const Variables& x) { return 1.0L / static_cast<long double>(x.others->size() + 1); }};
  if (choice <= 1) {
    const int thirds = static_cast<int>(random_.below(7)) - 2;
    return {"(" + std::to_string(thirds) + "/3)", [=](const Variables&) { return thirds / 3.0L; }};
  }
  using Curve = std::pair<const char*, long double (*)(long double)>;
  const std::array<Curve, 6> curves = {{{"", [](long double u) { return u; }},
                                        {"", [](long double u) { return u; }},
                                        {"F", [](long double u) { return (u + u * u) / 2; }},
                                        {"F'", [](long double u) { return 0.5L + u; }},
                                        {"G", [](long double u) { return 3 * u < 1 ? 2 * u : (1 + u) / 2; }},
                                        {"G'", [](long double u) { return 3 * u < 1 ? 2 : 0.5L; }}}};
  const Curve curve = curves.at(choice - 2);
  const bool at_v = scope.has_v && random_.below(4) > 0;
  return {std::string(curve.first) + (at_v ? "(v)" : "(u)"),
          [=](const Variables& x) { return curve.second(at_v ? x.v : x.u); }};
}

RandomFormula::Expression RandomFormula::over_others(int depth, Scope scope) {
  const bool is_sum = random_.below(2) == 0;
  const int side = std::array{0, 0, 1, -1}.at(random_.below(4));
  Expression body = draw(depth - 1, {.has_v = true, .has_t = scope.has_t});
  if (random_.below(4) > 0) {  // So that it has a limit for many terminals.
    body = {(is_sum ? "v * " : "1 - v * ") + body.text,
            [=](const Variables& x) { return is_sum ? x.v * body.value(x) : 1 - x.v * body.value(x); }};
  }
  return {std::string(is_sum ? "sum" : "product") + (side == 0 ? "(" : (side > 0 ? "_above(" : "_below(")) + body.text +
              ")",
          [=](Variables x) {
            long double total = is_sum ? 0 : 1;
            for (const long double v : *x.others) {
              x.v = v;
              if (side == 0 || side * (v - x.u) > 0) total = is_sum ? total + body.value(x) : total * body.value(x);
            }
            return total;
          }};
}

RandomFormula::Expression RandomFormula::draw(int depth, Scope scope) {
  if (depth <= 0) return leaf(scope);
  const std::size_t choice = random_.below(10);
  if (choice == 0 && !scope.has_v) return over_others(depth, scope);
  if (choice == 1 && !scope.has_v && !scope.has_t) {
    const Expression body = over_others(depth, {.has_t = true});
    return {"integral(exp(-t) * " + body.text + ")", [=](Variables x) {
              const auto at = [&](long double t) { return x.t = t, std::exp(-t) * body.value(x); };
              return boost::math::quadrature::gauss<long double, 30>::integrate(at, 0.0L, 1.0L);
            }};
  }
  const Expression a = draw(depth - 1, scope);
  if (choice == 2 && !scope.has_t)
    return {"exp(" + a.text + ")", [=](const Variables& x) { return std::exp(a.value(x)); }};
  if (choice == 3) {  // A pole, or none.
    const int shift = random_.below(4) == 0 && !scope.has_t ? 1 : 14;
    return {"(1/(" + std::to_string(shift) + "/7 + " + a.text + "^2 - u/2))",
            [=](const Variables& x) { return 1 / (shift / 7.0L + a.value(x) * a.value(x) - x.u / 2); }};
  }
  const Expression b = draw(depth - 1, scope);
  if (choice <= 6)
    return {"(" + a.text + " * " + b.text + ")", [=](const Variables& x) { return a.value(x) * b.value(x); }};
  const int sign = choice == 7 ? 1 : -1;
  return {"(" + a.text + (sign > 0 ? " + " : " - ") + b.text + ")",
          [=](const Variables& x) { return a.value(x) + sign * b.value(x); }};
}

}  // namespace cutdensity
