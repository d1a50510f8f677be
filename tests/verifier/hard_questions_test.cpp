// Questions at the edge of what the methods can do. Each needs a useful answer.

#include "tests/helpers/catch.hpp"
#include "tests/helpers/suprema.hpp"

namespace cutdensity {

TEST_CASE("The theorem of Calinescu, Karloff and Rabani is proved with equality for each k") {
  for (std::int64_t k = 2; k <= 50; ++k) {
    CAPTURE(k);
    const Exact ratio = Exact(3, 2) - Exact(1, k);
    CHECK(verify_sample("ckr-3-2", {.claim = ratio, .terminals = Terminals(k)}).verdict == Verdict::certified);
    CHECK(verify_sample("ckr-3-2", {.claim = ratio - power_of_ten(-9), .terminals = Terminals(k)}).verdict ==
          Verdict::refuted);
  }
}

TEST_CASE("Uniform Kleinberg-Tardos rounding has ratio 2, with equality") {
  CHECK(verify(alone(SchemeType::kleinberg_tardos), {.claim = 2}).verdict == Verdict::certified);
  CHECK(verify(alone(SchemeType::kleinberg_tardos), {.claim = 2 - power_of_ten(-9)}).verdict == Verdict::refuted);
}

TEST_CASE("A density that is not constant near 0 gets a narrow enclosure", "[slow]") {
  const Verification result = verify_sample("rising-density", {.tolerance = Exact(1, 500)});
  CHECK(result.verdict == Verdict::bounded);
  CHECK(result.upper.value() >= number("1.4534"));
}

TEST_CASE("A density that is 0 at 0 gets a useful bound for 12 terminals") {
  CHECK(verify_sample("zero-at-zero", {.claim = 10, .terminals = Terminals(12)}).verdict == Verdict::certified);
}

TEST_CASE("Many terminals get a bound of their own, which is no worse than the one for any number", "[slow]") {
  for (const char* name : {"records/short", "two-ranks", "1.3438"}) {
    CAPTURE(name);
    const Exact any = verify_sample(name, {}).upper.value();
    CHECK(verify_sample(name, {.terminals = Terminals(12)}).upper.value() <= any + power_of_ten(-6));
  }
  const Mixture independent = alone(SchemeType::independent_thresholds);
  const Verification own = verify(independent, {.terminals = Terminals(12)});
  CHECK(own.upper.value() < verify(independent).witness.density - Exact(1, 200));
  CHECK(width_of(own) < Exact(1, 50));
}

TEST_CASE("One nearly singular scheme of tiny weight does not stop a proof") {
  CHECK(verify_sample("one-extreme-scheme", {.claim = sample("one-extreme-scheme").claim.value()}).verdict ==
        Verdict::certified);
}

TEST_CASE("4,096 pieces outside the paper's family are decided where the claim has room") {
  std::vector<Piece> steps;
  for (std::int64_t i = 0; i < 4096; ++i)
    steps.push_back({Exact(i, 4096), Exact(i + 1, 4096), {Exact(8192 - i + i % 2 * 7)}});
  const ThresholdDensity density = ThresholdDensity::from_pieces(steps, std::nullopt);
  for (const SchemeType type :
       {SchemeType::descending_thresholds, SchemeType::independent_thresholds, SchemeType::kleinberg_tardos}) {
    CAPTURE(name_of(type));
    const Mixture mixture({{type, Exact(1, 2), density}, {SchemeType::exponential_clocks, Exact(1, 2), {}}});
    CHECK(verify(mixture, {.claim = number("2.4")}).verdict == Verdict::certified);
    CHECK(verify(mixture, {.claim = number("1.7")}).verdict == Verdict::refuted);
  }
}

}  // namespace cutdensity
