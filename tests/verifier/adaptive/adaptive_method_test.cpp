#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/suprema.hpp"

namespace cutdensity {
namespace {

VerifyOptions adaptive(int digits, Terminals terminals = {}) {
  return {.tolerance = power_of_ten(-digits), .terminals = terminals, .method = Method::adaptive};
}

}  // namespace

TEST_CASE("The adaptive method encloses each known supremum within 1e-6") {
  for (const KnownSupremum& known : known_suprema()) {
    CAPTURE(known.config);
    const Verification result = verify_sample(known.config, adaptive(6));
    CHECK(result.verdict == Verdict::bounded);
    CHECK(known.agrees_with(result));
    CHECK(width_of(result) <= power_of_ten(-6));

    const Mixture mixture = sample(known.config).mixture;
    CHECK(result.witness.point.is_generic(mixture.knots()));
    CHECK(cut_density(mixture, result.witness.point).lower >= result.witness.density);
    const VerifyOptions too_low = {.claim = result.witness.density - power_of_ten(-9), .method = Method::adaptive};
    CHECK(verify_sample(known.config, too_low).verdict == Verdict::refuted);
  }
}

TEST_CASE("The adaptive method reaches 1e-11 on 1.2965, inside the grid's enclosure") {
  const Verification fine = verify_sample("1.2965", adaptive(11));
  const Verification grid = verify_sample("1.2965", {.method = Method::grid});
  CHECK(width_of(fine) <= power_of_ten(-11));
  CHECK(fine.witness.density <= grid.upper.value());
  CHECK(grid.witness.density <= fine.upper.value());
}

TEST_CASE("Clocks have ratio 2, and a uniform single threshold 3/2 - 1/k") {
  const auto check = [](SchemeType type, Terminals terminals, const Exact& ratio) {
    CAPTURE(terminals.text());
    const Verification result = verify(alone(type), adaptive(8, terminals));
    CHECK(result.witness.density <= ratio);
    CHECK(ratio <= result.upper.value());
    CHECK(width_of(result) <= power_of_ten(-8));
  };
  for (const Terminals terminals : {Terminals(), Terminals(3), Terminals(5), Terminals(8), Terminals(1000)})
    check(SchemeType::exponential_clocks, terminals, 2);
  for (std::int64_t k = 2; k <= 6; ++k) check(SchemeType::single_threshold, Terminals(k), Exact(3, 2) - Exact(1, k));
}

TEST_CASE("No point of a random mixture of all types exceeds the adaptive bound") {
  Random random(14);
  for (int trial = 0; trial < 24; ++trial) {
    CAPTURE(trial);
    const Terminals terminals = trial % 3 == 2 ? Terminals(2 + trial % 4) : Terminals();
    const bool flat_start = trial % 6 != 0;
    const Mixture mixture = random_mixture(random, flat_start, terminals);
    const Verification result = verify(mixture, adaptive(flat_start ? 6 : 1, terminals));
    REQUIRE(highest_sampled(mixture, terminals, random, 60) <= result.upper.value());
    if (flat_start) REQUIRE(width_of(result) <= power_of_ten(-6));
  }
}

TEST_CASE("A bound for any number of terminals serves for each number", "[slow]") {
  for (const std::int64_t k : {8, 50}) {
    const Verification result =
        verify_sample("records/five-types", {.claim = number("1.28"), .terminals = Terminals(k)});
    CHECK(result.verdict == Verdict::certified);
    CHECK(result.witness.point.terminals == Terminals(k));
    CHECK_THAT(result.notes.at(0), has_text("any number of terminals"));
  }
}

TEST_CASE("Long stages, and stages that are mostly zero, spoil no bound") {
  Random random(24);
  const ThresholdDensity late = ThresholdDensity::uniform(Exact(9, 10), 1);
  for (const std::int64_t length : {std::int64_t{1}, std::int64_t{300}, kLongestStage}) {
    for (const Terminals terminals : {Terminals(), Terminals(3)}) {
      CAPTURE(length, terminals.text());
      const Mixture mixture(
          {{SchemeType::staged_kleinberg_tardos, 1, {}, {{Exact(length) / 100, late}, {length, {}}, {1, {}}}}});
      const Verification result = verify(mixture, adaptive(4, terminals));
      CHECK(result.verdict == Verdict::bounded);
      CHECK(highest_sampled(mixture, terminals, random, 30) <= result.upper.value());
    }
  }
}

TEST_CASE("An unbounded density refutes every claim, and a scheme that cannot finish is an error") {
  const Mixture steep = alone(SchemeType::kleinberg_tardos, ThresholdDensity::from_pieces({{0, 1, {0, 2}}}));
  const Verification result = verify(steep, {.claim = Exact(1'000'000)});
  CHECK(result.verdict == Verdict::refuted);
  CHECK(result.upper_text() == "inf");
  CHECK(verify(steep, {.terminals = Terminals(3)}).verdict == Verdict::bounded);

  const Mixture late = alone(SchemeType::kleinberg_tardos, ThresholdDensity::uniform(Exact(1, 4), 1));
  CHECK(verify(late, {.terminals = Terminals(3)}).verdict == Verdict::bounded);
  for (const Terminals terminals : {Terminals(4), Terminals()})
    CHECK_THAT(error_of([&] { verify(late, {.terminals = terminals}); }), has_text("cannot finish"));
}

}  // namespace cutdensity
