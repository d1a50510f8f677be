#include "io/reader/bundled.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

std::string with_density(const std::string& density) {
  return R"({"schemes": [{"type": "single-threshold", "weight": 1, "density": )" + density + "}]}";
}

std::string with_members(const std::string& members) {
  return "{" + members + R"(, "schemes": [{"type": "exponential-clocks", "weight": 1}]})";
}

std::string copies(const std::string& text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += text;
  return all;
}

std::string rewritten(const std::string& bytes) { return config_text(parse_config(bytes, "c.json")); }

void check_errors(const std::vector<std::pair<std::string, const char*>>& table) {
  for (const auto& [text, cause] : table) {
    CAPTURE(text.substr(0, 200));
    CHECK_THAT(error_of([&text = text] { rewritten(text); }), has_text(cause) && has_text("c.json"));
  }
}

}  // namespace

TEST_CASE("A config as people save and type it reads like the clean one") {
  const std::string clean =
      with_density(R"([{"from": 0, "to": 0.5, "linear": [1.5, 0.5]}, {"from": 0.5, "to": 1, "polynomial": [1]}])");
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char c : clean) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  const std::string typed =
      "// mine\r{\"SCHEMES\": [ /* one */ {\"Type\": \"Single_Threshold\", \"weight\": 01,\r\n\"density\": ["
      R"json({"from": .5, "to": "√1", "polynomial": [10e-1,],}, {"from": 0, "to": "1/2", "polynomial": [1.5, "−2"]}]},],})json";
  for (const std::string& variant : {"\xEF\xBB\xBF" + clean, little, big, typed})
    CHECK(rewritten(variant) == rewritten(clean));
  CHECK(parse_config(with_members("\"name\": \"Vondr\xE1k \x96\""), "").name == "Vondrák –");
}

TEST_CASE("A config's numbers never pass through a double") {
  CHECK(parse_config(with_members(R"("claim": 1.00000000000000000000000000001)"), "").claim == 1 + power_of_ten(-29));
  CHECK(parse_config(with_members(R"("claim": "a", "constants": {"a": "2*b", "b": 0.1})"), "").claim == Exact(1, 5));
}

TEST_CASE("A bad config gets its file, place and cause") {
  CHECK_THAT(error_of([] { rewritten("{\n  \"schemes\": [{\"type\": \"exponential-clocks\", \"weight\": -1}]}"); }),
             has_text("c.json:2:") && has_text("schemes[0].weight") && has_text("negative"));
  check_errors({
      {"", "empty"},
      {with_members(R"("claimm": 2)"), "\"claim\""},
      {with_members(R"("claim": 2, "Claim": 1)"), "duplicate"},
      {with_members(R"("claim": 1,5)"), "comma"},
      {with_members(R"("claim": 2)") + " x", "after the end"},
      {with_members(R"("format": 2, "new": 1)"), "format 2"},
      {with_members(R"("terminals": 1)"), "terminals"},
      {with_members(R"("claim": "1/0")"), "zero"},
      {with_members(R"("constants": {"a": "b", "b": "a"})"), "cycle"},
      {with_members(R"json("constants": {"a": "sqrt(2)", "b": "sqrt(3)"})json"), "different fields"},
      {with_density(R"({"uniform": [0, 2]})"), "1"},
      {with_density(R"({"power": 0.5})"), "at least 1"},
      {with_density(R"([{"from": 0, "to": 1, "polynomial": [1.0001]}])"), "1.0001"},
      {with_density(R"([{"from": 0, "to": 1, "polynomial": ["3 - 1e-40", -12, 12]}])"), "negative"},
      {with_density(R"([{"from": 0, "to": 0.6, "linear": [1, 1]}, {"from": 0.5, "to": 0.9, "linear": [1, 1]}])"),
       "overlap"},
  });
}

TEST_CASE("A config past a limit is refused") {
  std::string squares = R"("constants": {"a": 9)";
  for (std::size_t i = 1; i < 40; ++i) squares += ", \"" + copies("a", i + 1) + "\": \"" + copies("a", i) + "^2\"";
  check_errors({
      {copies(" ", (16U << 20U) + 1), "16 MiB"},
      {copies("[", 100'000), "32"},
      {R"({"schemes": [)" + copies(R"({"type": "exponential-clocks", "weight": 0},)", 10'001) + "]}", "10,000"},
      {with_density("[" + copies(R"({"from": 0, "to": 1, "linear": [1, 1]},)", 4097) + "]"), "4,096"},
      {with_density(R"([{"from": 0, "to": 1, "polynomial": [)" + copies("0,", 17) + "18]}]"), "16"},
      {with_members(R"("claim": 1e999999999)"), "limit"},
      {with_members(squares + "}"), "limit"},
      {R"({"schemes": [{"type": "exponential-clocks", "weight": -1}, {"weight": 1e999999999}]})", "limit"},
  });
}

TEST_CASE("Rounded parameters are rescaled exactly, with a note") {
  const Config config = sample("1.2965");
  CHECK(config.mixture.schemes()[1].density.given_mass() == number("53723409428597333/175692000000000000"));
  CHECK(config.mixture.schemes()[1].density.distribution(1) == 1);
  CHECK_THAT(config.notes.at(0), has_text("Rescaled"));
}

TEST_CASE("Every bundled config has a source and a claim, and is written as it is read", "[slow]") {
  for (const BundledConfig& bundled : bundled_configs()) {
    CAPTURE(bundled.name);
    const Config config = parse_config(bundled.text, "");
    CHECK(config.claim);
    CHECK_FALSE(config.source.empty());
    const Config again = parse_config(config_text(config), "");
    REQUIRE(again.mixture.schemes().size() == config.mixture.schemes().size());
    for (std::size_t i = 0; i < config.mixture.schemes().size(); ++i) {
      CHECK(again.mixture.schemes()[i].weight == config.mixture.schemes()[i].weight);
      CHECK(again.mixture.schemes()[i].density.pieces() == config.mixture.schemes()[i].density.pieces());
    }
  }
}

TEST_CASE("What may be a fraction or a comment is refused, and a plain comment is not") {
  for (const std::string claim : {"13//10", "13 // 10", "13#10", "1+3//10", "13//(5*2)"})
    CHECK_THAT(error_of([&] { rewritten(with_members("\"claim\": " + claim + "\n")); }), has_text("two readings"));
  for (const std::string claim : {"1.3 // 13/10", "1.3//the record", "\"13//10\"", "13/10 # 2 schemes"})
    CHECK(parse_config(with_members("\"claim\": " + claim + "\n"), "").claim == Exact(13, 10));
  check_errors({{with_density(R"([{"from": 0, "to": 1, "polynomial": [1,05]}])"), "decimal comma"},
                {with_members(R"("terminals": "10-3")"), "range"},
                {with_members(R"("claim": "\sqrt{2}")"), "backslash"}});
}

TEST_CASE("One piece needs no list, and a JSON number is never a product") {
  CHECK(rewritten(with_density(R"({"from": 0.5, "to": 1, "formula": "2"})")) ==
        rewritten(with_density(R"({"uniform": [0.5, 1]})")));
  CHECK(rewritten(R"({"constants": {"e": 2}, )" + with_density("10e-1").substr(1)) == rewritten(with_density("1")));
}

}  // namespace cutdensity
