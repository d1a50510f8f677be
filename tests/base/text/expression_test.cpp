#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("Numbers are read exactly, as people type them") {
  for (const auto& [text, value] : std::vector<std::pair<std::string, Exact>>{{"0.1", {1, 10}},
                                                                              {".5", {1, 2}},
                                                                              {"0144", 144},
                                                                              {"3.1e-1", {31, 100}},
                                                                              {"−2", -2},
                                                                              {"-2^2", -4},
                                                                              {"2^-2", {1, 4}},
                                                                              {"1 - 2 - 3", -4},
                                                                              {"1/2/4", {1, 8}},
                                                                              {"√5*√5", 5},
                                                                              {"(1+sqrt(9/4))*2", 5}}) {
    CAPTURE(text);
    CHECK(number(text) == value);
  }
}

TEST_CASE("A bad or oversized number says why") {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
           {"0,5", "comma"},
           {"1/0", "zero"},
           {"sqrt(-1)", "negative"},
           {"sqrt(2)+sqrt(3)", "different fields"},
           {"1e999999999", "limit"},
           {"((((9^9)^9)^9)^9)^9", "limit"},
           {std::string(5000, '(') + "1" + std::string(4999, ')'), "limit"}}) {
    CAPTURE(text.substr(0, 30));
    CHECK_THAT(error_of([&text = text] { number(text); }), has_text(cause));
  }
}

TEST_CASE("Other programs' spellings are read where they have one meaning") {
  const Exact root = Exact::sqrt(5);
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, Exact>>{{"4//3", {4, 3}},
                                                  {"1.5*^-3", {3, 2000}},
                                                  {"1.5`20.*^2", 150},
                                                  {"Sqrt[5]", root},
                                                  {"5^(1/2)", root},
                                                  {"Rational(4, 3)", {4, 3}},
                                                  {"Rational[-4, 3]", {-4, 3}},
                                                  {"Fraction('4/3')", {4, 3}},
                                                  {"S(1)/2", {1, 2}},
                                                  {"np.float64(1.5)", {3, 2}},
                                                  {"np.int64(-3)", -3},
                                                  {"\\frac{6}{11}", {6, 11}},
                                                  {"\frac{6}{11}", {6, 11}},
                                                  {"$\\tfrac{1 + \\sqrt5}{2}$", (1 + root) / 2},
                                                  {"3 \\cdot 10^{-2}", {3, 100}},
                                                  {"2^3^2", 512}}) {
    CAPTURE(text);
    CHECK(number(text) == value);
  }
  CHECK(parse_formula("3.*u.^2./2") == Polynomial{0, 0, {3, 2}});
  CHECK(parse_formula("\\frac{3}{2}\\left(1-u^{2}\\right)") == Polynomial{{3, 2}, 0, {-3, 2}});
  CHECK(parse_formula("S(1-u)", [](std::string_view) { return 3; }) == Polynomial{3, -3});  // There it is a constant.
}

TEST_CASE("A text with two readings is refused, and shows both") {
  const auto lookup = [](std::string_view name) {
    if (name != "e") throw InputError("unknown");
    return Exact(1, 10);
  };
  for (const auto& [text, one, other] :
       std::vector<std::array<const char*, 3>>{{"3/2(1-u^2)", "(3/2)*(1-u^2)", "3/(2*(1-u^2))"},
                                               {"1/2u+1", "(1/2)*u", "1/(2*u)"},
                                               {"3/4+1/4√5", "(1/4)*√5", "1/(4*√5)"},
                                               {"1/2//3", "(1/2)/3", "1/(2/3)"},
                                               {"2e+2(1-2e)u", "2*10^(+2)", "2*e+2"},
                                               {"1+0.1(6)u", "0.1*(6)", "repeating"},
                                               {"1\\frac{1}{2}", "1*\\frac", "1+\\frac"},
                                               {"u^2e", "u^2*e", "u^(2*e)"},
                                               {"√2e", "√2*e", "√(2*e)"},
                                               {"2.^3.^2", "(a.^b).^c", "a.^(b.^c)"}}) {
    CAPTURE(text);
    CHECK_THAT(error_of([&, &text = text] { parse_formula(text, lookup); }), has_text(one) && has_text(other));
  }
  for (const char* text : {"\\sqrt[3]{8}", "\\sqrt25", "\\frac12", "int64(3.7)", "sqrt(1,5)", "(1]", "1 1/2"})
    CHECK(error_of([text] { number(text); }) != "(accepted)");
  CHECK_THAT(error_of([] { parse_terminals("10-3"); }), has_text("3..8"));
  CHECK_THAT(error_of([] { parse_terminals("2.000"); }), has_text("thousands"));
}

}  // namespace cutdensity
