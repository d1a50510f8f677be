#include "verifier/crude_bounds.hpp"

#include "densities/cut_density.hpp"
#include "densities/paper_family.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("The crude bound of each type is finite, and above its exact density") {
  Random random(42);
  for (int trial = 0; trial < 24; ++trial) {
    const Terminals terminals = trial % 4 == 0 ? Terminals() : Terminals(2 + trial % 5);
    for (Scheme scheme : std::vector<Scheme>(random_mixture(random, trial % 2 == 0, terminals).schemes())) {
      CAPTURE(trial, name_of(scheme.type));
      const Exact weight = std::exchange(scheme.weight, 1);
      const Exact highest = highest_sampled(Mixture({scheme}), terminals, random, 12);
      scheme.weight = weight;
      REQUIRE(weight * highest <= exactly(crude_bound(scheme, terminals)));
    }
  }
}

TEST_CASE("The crude bound holds where it is nearly reached") {
  const Exact tiny = power_of_ten(-9);
  const auto check = [](const Mixture& mixture, const EdgePoint& point) {
    const Exact density = cut_density(mixture, point).lower;
    const Exact bound = exactly(crude_bound(mixture.schemes()[0], point.terminals));
    CHECK(density <= bound);
    CHECK(density * 101 >= bound * 100);
  };
  check(alone(SchemeType::exponential_clocks), {{tiny, 2 * tiny}, {}});
  check(alone(SchemeType::kleinberg_tardos), {{tiny, 2 * tiny}, {}});
  check(alone(SchemeType::descending_thresholds, ThresholdDensity::from_pieces({{0, 1, {2, -2}}})),
        {{tiny, 2 * tiny}, {}});
  // Most thresholds are high, so S is as small as it can be.
  const std::vector<Piece> pieces = {{0, Exact(1, 2), {1}}, {Exact(1, 2), 1, {Exact(1001, 1000)}}};
  check(alone(SchemeType::kleinberg_tardos, ThresholdDensity::from_pieces(pieces, std::nullopt)),
        {{tiny, 2 * tiny}, {}});
  check(Mixture({{SchemeType::positional_thresholds, 1, {}, {{1, {}}}}}), {{Exact(1, 3), Exact(2, 3)}, Terminals(2)});
}

TEST_CASE("A scheme without parts passes for clocks only if its row says so") {
  for (const SchemeType type : kAllSchemeTypes) {
    const bool is_clocks = type == SchemeType::exponential_clocks;
    CHECK((traits_of(type).paper_role == PaperRole::clocks) == is_clocks);
    CHECK((crude_bound({type, 1, {}}, {}) < kInfinity) == is_clocks);
  }
  CHECK(SchemeTraits{"a new type", nullptr}.paper_role == PaperRole::none);
  CHECK(outside_paper_family(sample("two-ranks").mixture));
}

}  // namespace cutdensity
