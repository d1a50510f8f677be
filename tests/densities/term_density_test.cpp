#include "densities/cut_density.hpp"
#include "densities/formula/integrals.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/formulas.hpp"

namespace cutdensity {

TEST_CASE("Each built-in scheme's term has the value of its closed form") {
  Random random(56);
  for (const SchemeType type : kAllSchemeTypes) {
    for (const std::int64_t k : {2, 3, 5}) {
      CAPTURE(name_of(type), k);
      const Mixture mixture({random_scheme(random, type, k == 3, Terminals(k))});
      const EdgePoint point = random_point(random, k, Terminals(k));
      const Enclosure closed = cut_density(mixture, point);
      const Enclosure by_term = term_density(mixture.schemes()[0], point);
      CHECK(by_term.lower <= closed.upper);
      CHECK(by_term.upper >= closed.lower);
      CHECK(by_term.upper - by_term.lower < power_of_ten(-12));
    }
  }
}

TEST_CASE("The five terms have the values of their types, at ties, at knots and in the limit too") {
  const std::string curve =
      R"([{"from": 0, "to": 0.25, "polynomial": [2]}, {"from": 0.25, "to": 1, "linear": [1, "1/3"]}])";
  const std::vector<EdgePoint> points = {{{Exact(1, 5), Exact(1, 2), Exact(3, 10)}, Terminals(3)},
                                         {{Exact(1, 4), Exact(1, 4), Exact(1, 4), Exact(1, 4)}, Terminals(4)},
                                         {{Exact(1, 10), Exact(3, 10)}, Terminals(1000)},
                                         {{Exact(3, 10), Exact(1, 10), Exact(1, 5)}, Terminals()}};
  for (const auto& [type, term] : five_terms()) {
    const Mixture formula = formula_alone(term, R"({"F": )" + curve + "}");
    const Mixture built_in = alone(type, formula.schemes()[0].parts[0].density);
    for (const EdgePoint& point : points) {
      CAPTURE(term, point.terminals.text());
      const Enclosure found = cut_density(formula, point);
      const Enclosure right = cut_density(built_in, point);
      CHECK((found.lower <= right.upper && right.lower <= found.upper));
      CHECK(found.upper - found.lower < power_of_ten(-12));
    }
  }
}

TEST_CASE("Random formulas have the values that a separate evaluator gives") {
  Random random(57);
  for (int trial = 0; trial < 150; ++trial) {
    const RandomFormula formula(random);
    CAPTURE(formula.term());
    const std::int64_t k = 2 + trial % 5;
    const EdgePoint point = random_point(random, k, Terminals(k));
    const auto right = static_cast<double>(formula.density(point.at));
    const Interval found = cut_density(formula.mixture(), point).interval();
    REQUIRE(std::abs(found.midpoint() - right) + found.radius() <= 1e-9 * (1 + std::abs(right)));
  }
}

TEST_CASE("An integral lies within the error that its rule is given, however rough that is") {
  // Each has the integral 1. The second has a pole close to the range, and the third is steep.
  for (const char* term :
       {"integral(31 t^30)", "integral(0.0101 / (0.01 + t)^2)", "integral(40 exp(-40 t)) + exp(-40)"}) {
    for (const double accuracy : {1e-1, 1e-4, 1e-9, 1e-17}) {
      CAPTURE(term, accuracy);
      const Mixture mixture = formula_alone(term);
      const Scheme& scheme = mixture.schemes()[0];
      const Term plain = without_integrals(scheme.traits().term(scheme, {}), scheme.parts, {}, accuracy);
      const Interval value = evaluate(Program(plain, plain.root), Scene<Stadium>{{1.0}, {2.0}}).real;
      CHECK(holds(value, 1));
      CHECK(value.radius() < (accuracy > 1e-3 ? 10 : 0.01));
    }
  }
}

TEST_CASE("A formula that has no value at a point says so") {
  const auto error_at = [](const char* term, Terminals terminals) {
    return error_of([&] { cut_density(formula_alone(term), {{Exact(1, 4), Exact(3, 4)}, terminals}); });
  };
  CHECK_THAT(error_at("1/(4u - 1)", Terminals(2)), has_text("divides by 0"));
  CHECK_THAT(error_at("0 * u + sum(1)", Terminals()), has_text("grows with k"));
  CHECK_THAT(error_at("integral(1/(t - u))", Terminals(2)), has_text("no value"));
}

}  // namespace cutdensity
