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

}  // namespace cutdensity
