#include "io/result.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/formulas.hpp"
#include "tests/helpers/shell.hpp"
#include "tests/helpers/suprema.hpp"

namespace cutdensity {
namespace {

Json stored_result(const std::string& name) { return Shell().run("cat $SOURCE/results/" + name + ".json").json(); }

Ran recheck(const Json& result, const std::string& options = "") {
  const Shell shell;
  shell.write("r.json", result.dump());
  return shell.run("cutdensity-recheck r.json " + options);
}

/// Both prove a claim just above the supremum, and refute one that is 1e-6 too low.
void require_agreement(const Config& config, Terminals terminals) {
  const Verification first = verify(config.mixture, {.tolerance = power_of_ten(-8), .terminals = terminals});
  const Json result = Json::parse(result_text(config, first));
  const Exact low = first.witness.density - power_of_ten(-6);
  CHECK(recheck(result, "--claim " + (first.upper.value() + power_of_ten(-6)).decimal(9, Rounding::up)).code == 0);
  CHECK(recheck(result, "--claim " + low.decimal(9, Rounding::up)).code == 1);
  CHECK(verify(config.mixture, {.claim = low, .terminals = terminals}).verdict == Verdict::refuted);
}

}  // namespace

TEST_CASE("The second prover proves 1.2965, and not a claim just below its supremum") {
  Json result = stored_result("1.2965");
  CHECK(recheck(result).code == 0);
  CHECK(recheck(result, "--claim 1.2964443").code == 0);
  CHECK(recheck(result, "--time-limit 0").code == 3);
  CHECK_THAT(recheck(result, "--print").out, has_text("independent-thresholds") && has_text("6/11"));
  result["claim"] = "1.2964442";
  REQUIRE(result.at("verdict") == "certified");
  CHECK(recheck(result).code == 1);
}

TEST_CASE("The second prover proves the short record", "[slow]") {
  CHECK(recheck(stored_result("records/short")).code == 0);
}

TEST_CASE("The second prover does not accept a changed weight or density") {
  Json result = stored_result("1.2965");
  Json& schemes = result["mixture"]["schemes"];
  schemes[0]["weight"] = "32052/100000";
  CHECK(recheck(result).code == 2);
  schemes[3]["weight"] = "35836/100000";  // The weights sum to 1 again.
  CHECK(recheck(result).code == 1);
  schemes[3]["density"][0]["polynomial"][0] = "1";
  CHECK(recheck(result).code == 2);
}

// It takes no hints, so a result cannot hide a region from it.
TEST_CASE("The second prover finds a maximum in a region that the result leaves out") {
  for (const auto& [name, claim] : {std::pair{"third-coordinate", "1.9"}, {"two-large-others", "2.49"}}) {
    const Config config = sample(name);
    Json result = Json::parse(result_text(config, verify(config.mixture)));
    result["parts"] = Json::array({result["parts"][0]});
    result["verdict"] = "certified";
    result["claim"] = result["upper"] = claim;
    CHECK(recheck(result).code == 1);
  }
}

TEST_CASE("The two provers agree on random mixtures of all types") {
  Random random(22);
  for (int trial = 0; trial < 8; ++trial) {
    CAPTURE(trial);
    const Terminals terminals = trial % 2 == 0 ? Terminals() : Terminals(2 + trial / 3);
    require_agreement(Config(random_mixture(random, true, terminals)), terminals);
  }
}

TEST_CASE("The two provers agree on each scheme with a list, alone") {
  for (const char* name : {"three-stages", "two-ranks", "three-positions", "five-turns"})
    require_agreement(sample(name), sample(name).terminals);
  require_agreement(Config(Mixture({{SchemeType::turn_sequence, 1, {}, {kMostPartsOfScheme, {1, {}}}}})), Terminals(2));
  Random random(26);
  for (const SchemeType type : kAllSchemeTypes) {
    for (std::int64_t k = traits_of(type).fixes_terminals ? 2 : 1; k <= 4 && traits_of(type).list != nullptr; ++k) {
      CAPTURE(name_of(type), k);
      const Terminals terminals = k == 1 ? Terminals() : Terminals(k);
      require_agreement(Config(Mixture({random_scheme(random, type, k == 1, terminals)})), terminals);
    }
  }
}

TEST_CASE("The two provers agree on a mixture of every type, for up to six terminals", "[slow]") {
  for (const char* name : {"every-type-k3", "every-type-k4"}) require_agreement(sample(name), sample(name).terminals);
  require_agreement(sample("records/short"), Terminals(6));
  CHECK(recheck(stored_result("records/k3")).code == 0);
  CHECK(recheck(stored_result("records/k3"), "--claim 1.0914486").code == 1);
}

TEST_CASE("The two provers agree on formulas, and the second says what it assumes") {
  require_agreement(sample("formula-ascending"), Terminals(4));
  const Json paper = Json::parse(result_text(sample("formula-paper"), verify_sample("formula-paper", {})));
  CHECK(recheck(paper, "--claim 1.2965").code == 0);
  CHECK(recheck(paper, "--claim 1.296444").code == 3);  // Its bound for any k is only from above, so it cannot refute.
  for (const auto& [type, term] : five_terms()) {
    CAPTURE(term);
    require_agreement(Config(formula_alone(term, R"({"F": "3/2 - u"})")), Terminals(3));
  }
  const Config config = sample("formula-ascending");
  Json result = Json::parse(result_text(config, verify_sample("formula-ascending", {.claim = 2})));
  CHECK_THAT(recheck(result).out, has_text("certified") && has_text("given formula"));
  result["mixture"]["schemes"][1]["term"] = "9 sum(";
  CHECK(recheck(result).code == 2);
}

TEST_CASE("The second prover accepts no claim below a sampled value of a random formula") {
  Random random(64);
  int refuted = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const RandomFormula formula(random);
    const std::int64_t k = std::array{3, 4, 12, 12}.at(trial % 4);
    long double highest = -1e9;
    for (int point = 0; point < 100; ++point)
      highest = std::max(highest, formula.density(random_point(random, k, Terminals(k)).at));
    const Config config(formula.mixture());
    Json result =
        Json::parse(result_text(config, verify(config.mixture, {.claim = -1'000'000, .terminals = Terminals(2)})));
    result["terminals"] = trial % 4 == 3 ? Json("any") : Json(k);
    result["claim"] = exactly(static_cast<double>(highest) - 1e-7).decimal(9, Rounding::down);
    CAPTURE(formula.term(), result["terminals"], result["claim"]);
    const int code = recheck(result, "--time-limit 0.3").code;
    REQUIRE(code != 0);
    refuted += code == 1 ? 1 : 0;
  }
  CHECK(refuted >= 15);
}

TEST_CASE("The second prover confirms the claims for many terminals, and none that is too low") {
  for (const KnownSupremum& known : many_terminal_suprema()) {
    CAPTURE(known.config);
    const Exact claim = number(known.to) + Exact(1, 1000);
    const Json result = Json::parse(result_text(sample(known.config), verify_sample(known.config, {.claim = claim})));
    CHECK(recheck(result).code == 0);
    CHECK(recheck(result, "--time-limit 1 --claim " + (number(known.from) - power_of_ten(-5)).text()).code != 0);
  }
}

TEST_CASE("The second prover refuses a list that is no algorithm") {
  const auto changed = [](const char* name, const char* place, const Json& value) {
    const Config config = sample(name);
    Json result = Json::parse(result_text(config, verify_sample(name, {.claim = 9})));
    result[Json::json_pointer(place)] = value;
    return recheck(result).err;
  };
  CHECK_THAT(changed("three-stages", "/mixture/schemes/0/stages/2/length", "1"), has_text("but the last"));
  CHECK_THAT(changed("three-stages", "/mixture/schemes/0/stages/0/length", "-1"), has_text("not above 0"));
  CHECK_THAT(changed("two-ranks", "/mixture/schemes/0/ranks/0/share", "1/100"), has_text("shares sum"));
  CHECK_THAT(changed("three-positions", "/terminals", 5), has_text("positions"));
  CHECK_THAT(changed("five-turns", "/mixture/schemes/0/turns/0/place", 4), has_text("a place is not"));
  CHECK_THAT(changed("five-turns", "/mixture/schemes/0/turns/0/chance", "2"), has_text("a chance is not"));
  CHECK_THAT(changed("five-turns", "/mixture/schemes/0/turns/1/chance", "1/2"), has_text("no turn with the chance 1"));
}

TEST_CASE("Without a claim the second prover proves the upper bound, and a forged one fails") {
  const Config config = sample("1.2965");
  Json result = Json::parse(result_text(config, verify(config.mixture)));
  const Ran honest = recheck(result, "--json");
  CHECK(honest.code == 0);
  CHECK(honest.json().at("subject") == "upper");
  CHECK(honest.json().at("raised_by") == "0");
  result["upper"] = "1.2964";
  CHECK(recheck(result).code == 1);
  result["upper"] = "inf";
  CHECK(recheck(result).code == 2);

  // With a claim it does not vouch for the bounds.
  result["claim"] = "1.3";
  result["upper"] = "1.2964";
  CHECK_THAT(recheck(result).out, has_text("certified") && has_text("is all that was proved"));
  CHECK(recheck(result, "--claim none").code == 1);

  // This bound is the supremum itself.
  CHECK_THAT(recheck(stored_result("ckr-3-2"), "--claim none").out,
             has_text("certified") && has_text("raised by 1/1000000000"));
}

TEST_CASE("The second prover takes a density that touches 0, and none that dips below it") {
  const Shell shell;
  Json result = shell.run("cutdensity verify $SOURCE/tests/inputs/double-root.json --claim 8 --json").json();
  CHECK(recheck(result).code == 0);
  for (const char* density : {"(u^2 - 1/2)^2 (u - 1/7)^4", "(u - sqrt(5)/3)^2 u (1 - u)^3", "(u - 1/3)^2 + 1e-200"}) {
    CAPTURE(density);
    const Config config(alone(SchemeType::single_threshold,
                              ThresholdDensity::from_pieces({{0, 1, parse_formula(density)}}, std::nullopt)));
    CHECK(recheck(Json::parse(result_text(config, verify(config.mixture, {.claim = 99})))).code == 0);
  }
  // It has mass 1 too.
  Json& coefficients = result["mixture"]["schemes"][0]["density"][0]["polynomial"];
  const Polynomial dipping = parse_formula("9(u - 1/3)^2 + 1e-60 (2u - 1)");
  for (std::size_t j = 0; j < 3; ++j) coefficients[j] = dipping[j].canonical();
  CHECK_THAT(recheck(result).err, has_text("negative somewhere"));
}

}  // namespace cutdensity
