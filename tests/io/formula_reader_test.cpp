#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/formulas.hpp"

namespace cutdensity {
namespace {

std::string term_error(const std::string& term) {
  return error_of([&] { formula_alone(term); });
}

std::string with_where(const std::string& where, const std::string& term) {
  return R"({"constants": {"c": "1/3"}, "schemes": [{"type": "formula", "weight": 1, "curves": {"F": "2u"}, "where": )" +
         where + R"(, "term": ")" + term + "\"}]}";
}

Exact at_a_point(const Mixture& mixture) {
  return cut_density(mixture, {{Exact(1, 5), Exact(1, 2), Exact(3, 10)}, Terminals(3)}).lower;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

}  // namespace

TEST_CASE("An error in a term names the file, the scheme and the character") {
  const std::vector<std::array<const char*, 2>> cases = {{"u + G(u)", "at character 5"},
                                                         {"u + w", "at character 5: unknown name"},
                                                         {"F(2u)", "takes only u or v"},
                                                         {"f(u)", "the density of F is F'"},
                                                         {"u + v", "v stands outside"},
                                                         {"u t", "t stands outside"},
                                                         {"sum(v * product(v))", "do not nest"},
                                                         {"integral(integral(t))", "do not nest"},
                                                         {"sum(integral(t v))", "put the integral outside"},
                                                         {"u^k", "whole number"},
                                                         {"u^(1/2)", "whole number"},
                                                         {"sqrt(u)", "only a number"},
                                                         {"exp'(u)", "only a curve takes a prime"},
                                                         {"1/(u - u)", "at character"},
                                                         {"sum(v", "at character"},
                                                         {"1/2u", "at character"},
                                                         {"", "at character 1"}};
  for (const auto& [term, cause] : cases) {
    CAPTURE(term);
    CHECK_THAT(term_error(term), has_text("f.json") && has_text("term") && has_text(cause));
  }
}

TEST_CASE("A term past a limit is refused") {
  std::string long_sum = "u";
  for (int i = 2; i < 300; ++i) long_sum += " + exp(" + std::to_string(i) + "u)";
  CHECK_THAT(term_error(long_sum), has_text("limit of 400 operations"));
  CHECK_THAT(term_error(repeated("exp(", 2000) + "u" + repeated(")", 2000)), has_text("limit"));
  CHECK_THAT(term_error(repeated("u + ", 5000) + "u"), has_text("10,000 characters"));
  CHECK_THAT(term_error("u^65"), has_text("limit of 64"));
  CHECK_THAT(term_error("(((9^60 u)^60)^60)^60"), has_text("limit"));
}

TEST_CASE("The names in where may use each other in any order, and constants too") {
  const Config config = parse_config(with_where(R"j({"S": "own + sum(F(v))", "own": "F(u)"})j", "c S"), "f.json");
  CHECK(at_a_point(config.mixture) == 2 * Exact(38, 100) / 3);
  const auto error = [](const char* where) {
    return error_of([&] { parse_config(with_where(where, "u"), "f.json"); });
  };
  CHECK_THAT(error(R"({"a": "b + 1", "b": "a"})"), has_text("in terms of itself"));
  CHECK_THAT(error(R"({"k": "2"})"), has_text("meaning of its own"));
  CHECK_THAT(error(R"({"F": "2"})"), has_text("already the name"));
  CHECK_THAT(error(R"({"c": "2"})"), has_text("already the name"));
  CHECK_THAT(error(R"({"unused": "w"})"), has_text("unknown name"));
}

TEST_CASE("A formula reads back as it is written") {
  Random random(58);
  for (int trial = 0; trial < 100; ++trial) {
    const Config config(RandomFormula(random).mixture());
    const Config again = parse_config(config_text(config), "again.json");
    CAPTURE(config_text(config));
    REQUIRE(config_text(again) == config_text(config));
    REQUIRE(abs(at_a_point(again.mixture) - at_a_point(config.mixture)) < power_of_ten(-12));
  }
}

}  // namespace cutdensity
