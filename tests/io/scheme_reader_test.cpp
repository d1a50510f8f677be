#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

Config with_scheme(const std::string& type, const std::string& members, const std::string& more = "") {
  return parse_config(R"({"constants": {"a": 3},)" + more + "\n" + R"("schemes": [{"type": ")" + type +
                          R"(", "weight": 1, )" + members + "}]}",
                      "c");
}

std::vector<Piece> pieces_from(const std::string& density) {
  return with_scheme("single-threshold", R"("density": )" + density).mixture.schemes()[0].density.pieces();
}

}  // namespace

TEST_CASE("A formula expands exactly") {
  for (const char* text :
       {R"("2*u")", R"("2u")", R"("2 u")", R"({"cdf": "u^2"})", R"({"cdf": "u**2"})", R"x("(a-1)*u")x",
        R"x("(1+u)^2 - 1 - u^2")x", R"([{"from": 0, "to": 1, "formula": "4*u/2"}])"}) {
    CAPTURE(text);
    CHECK(pieces_from(text) == std::vector<Piece>{{0, 1, {0, 2}}});
  }
  CHECK(pieces_from(R"("3(1-u)^2")") == std::vector<Piece>{{0, 1, {3, -6, 3}}});
}

TEST_CASE("A formula that is no polynomial, or has two readings, is refused with its place") {
  for (const auto& [text, cause] : {std::pair{R"("1/2u")", "(1/2)"},
                                    {R"("1/2u")", "1/(2"},
                                    {R"("1/u")", "polynomial"},
                                    {R"x("sqrt(u)")x", "polynomial"},
                                    {R"("u^-1")", "polynomial"},
                                    {R"("u^99")", "limit"},
                                    {R"("2x")", "x"},
                                    {R"("u")", "normalize"},
                                    {R"({"cdf": "1+u"})", "0"},
                                    {R"("4u-1")", "negative"}}) {
    CAPTURE(text);
    CHECK_THAT(error_of([&text = text] { pieces_from(text); }), has_text("c:2:") && has_text(cause));
  }
}

TEST_CASE("normalize rescales weights, shares and densities, and says by how much") {
  const Config config = parse_config(R"({"normalize": true, "schemes": [{"type": "exponential-clocks", "weight": 2},
      {"type": "ranked-thresholds", "weight": 1, "ranks": [{"share": 3, "density": "u"}, {"share": 1, "density": "1"}]}]})",
                                     "c");
  const Scheme& ranked = config.mixture.schemes().at(1);
  CHECK(ranked.weight == Exact(1, 3));
  CHECK(ranked.parts.at(0).amount == Exact(3, 4));
  CHECK(ranked.parts[0].density.value(1, Side::left) == 2);
  CHECK(config.notes.size() == 3);
}

TEST_CASE("A bad list of stages, ranks, positions or turns is refused with its place") {
  const auto cause_of = [](const char* type, const std::string& members, const char* more = "") {
    std::string message = error_of([&] { with_scheme(type, members, more); });
    CHECK_THAT(message, has_text("c:2:"));
    return message;
  };
  const char* staged = "staged-kleinberg-tardos";
  CHECK_THAT(cause_of(staged, R"("stages": [])"), has_text("empty"));
  CHECK_THAT(cause_of(staged, R"("stages": [{"length": 1, "density": "1"}])"), has_text("last"));
  CHECK_THAT(cause_of(staged, R"("stages": [{"density": "1"}, {"density": "1"}])"), has_text("length"));
  for (const char* length : {"0", "-1", "1000001"})
    CHECK_THAT(
        cause_of(staged, R"("stages": [{"density": "1", "length": )" + std::string(length) + R"(}, {"density": "1"}])"),
        has_text("1,000,000"));
  CHECK_THAT(cause_of(staged, R"("stages": [{"density": {"uniform": [0.5, 1]}}])"), has_text("cannot finish"));
  CHECK_THAT(cause_of(staged, R"("density": "1")"), has_text("stages"));
  std::string many = R"("stages": [)";
  for (int i = 0; i < 64; ++i) many += R"({"length": 1, "density": "1"}, )";
  CHECK_THAT(cause_of(staged, many + R"({"density": "1"}])"), has_text("64"));
  CHECK_THAT(cause_of("ranked-thresholds", R"("ranks": [{"share": 0.5, "density": "1"}])"), has_text("shares"));
  CHECK_THAT(cause_of("positional-thresholds", R"("positions": [{"density": "1"}])"), has_text("2 terminals"));
  CHECK_THAT(cause_of("positional-thresholds", R"("positions": [{"density": "1"}])", R"("terminals": 3,)"),
             has_text("2 terminals"));

  const auto of_turn = [&](const std::string& turn, const char* more = R"("terminals": 3,)") {
    return cause_of("turn-sequence", R"("turns": [{"place": 1, "density": "1"}, {"density": "1", )" + turn + "}]",
                    more);
  };
  for (const char* place : {"0", "1.5", "17"})
    CHECK_THAT(of_turn(R"("place": )" + std::string(place)), has_text("the first place is 1"));
  CHECK_THAT(of_turn(R"("chance": 1)"), has_text("place"));
  CHECK_THAT(of_turn(R"("place": 4)"), has_text("place 4"));
  CHECK_THAT(of_turn(R"("place": 2, "chance": 1.5)"), has_text("from 0 to 1"));
  CHECK_THAT(of_turn(R"("place": 2, "chance": 0.999999)"), has_text("place 2 has no turn with the chance 1"));
  CHECK_THAT(of_turn(R"("place": 2)", ""), has_text("2 to 16 terminals"));
}

}  // namespace cutdensity
