#include "tools/explanation/explain.hpp"

#include <numeric>

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("A scheme's cost under a measure is just below its mean density") {
  constexpr std::int64_t kSamples = 64;
  Random random(30);
  for (int trial = 0; trial < 9; ++trial) {
    const Terminals terminals = trial % 3 == 0 ? Terminals(3 + trial / 3) : Terminals();
    const Mixture mixture = random_mixture(random, trial % 2 == 0, terminals);
    const std::size_t count = terminals.is_any() ? 2 + random.below(4) : terminals.count();
    WeightedSegment segment = {1, random_point(random, count, terminals).at, random_point(random, count, terminals).at};
    const auto along = [&](const Exact& share) {
      std::vector<Exact> at = segment.from;
      for (std::size_t l = 0; l < count; ++l) at[l] += share * (segment.to[l] - segment.from[l]);
      return at;
    };
    segment.to = along(Exact(1, 300));
    const MeasureCosts costs = costs_under({segment}, mixture, terminals);
    CHECK(costs.threshold == 0);
    for (std::size_t j = 0; j < costs.schemes.size(); ++j) {
      const Scheme& scheme = mixture.schemes()[j];
      if (scheme.type == SchemeType::single_threshold) continue;
      double mean = 0;
      for (std::int64_t i = 0; i < kSamples; ++i)
        mean += scheme.traits()
                    .cut_density(scheme, {along(Exact(2 * i + 1, 2 * kSamples)), terminals})
                    .lower.approximate() /
                kSamples;
      CAPTURE(trial, name_of(scheme.type));
      CHECK(costs.schemes[j].approximate() <= mean + 1e-7);
      CHECK(costs.schemes[j].approximate() >= mean - 1e-5);
    }
  }
}

TEST_CASE("A free threshold costs what its cheapest place does") {
  const Mixture clocks = alone(SchemeType::exponential_clocks);
  const WeightedSegment whole = {1, {0, 1}, {1, 0}};
  CHECK(costs_under({whole}, clocks, Terminals(2)).threshold == 1);
  CHECK(costs_under({whole}, clocks, {}).threshold == 1);  // Below 1/2 both ends have a rival.
  const Exact half(1, 2);
  CHECK(costs_under({{half, {0, 0}, {half, half}}, {half, {0, half}, {0, 1}}}, clocks, {}).threshold == 1);
  CHECK(costs_under({{1, {0, 0}, {0, number("0.999999")}}}, clocks, {}).threshold == 0);
  CHECK_THAT(error_of([&] { costs_under({whole, whole}, clocks, {}); }), has_text("at most 1"));
  CHECK_THAT(error_of([&] { costs_under({{1, {0, 1}, {1, 1}}}, clocks, {}); }), has_text("more than 1"));
}

TEST_CASE("explain finds the paper's tight examples, and a limit for three terminals", "[slow]") {
  const Shell shell;
  const auto limit_of = [&](const std::string& arguments) {
    return number(shell.run("cutdensity explain --json " + arguments).json().at("limit").get<std::string>());
  };
  for (const auto& [config, ratio] : {std::pair{"1.309017", "(3+sqrt(5))/4"}, {"1.30217", "(10+4*sqrt(3))/13"}}) {
    const Exact limit = limit_of(config);
    CHECK(limit <= number(ratio));
    CHECK(limit >= number(ratio) - power_of_ten(-4));
  }
  const Exact single = limit_of("ckr-3-2 --terminals 3");
  CHECK(single <= Exact(7, 6));
  CHECK(single > Exact(12, 11));
}

TEST_CASE("explain takes the longest lists that a config may have") {
  const Scheme stages = {SchemeType::staged_kleinberg_tardos, 1, {}, {kMostPartsOfScheme, {Exact(1, 10), {}}}};
  const Scheme turns = {SchemeType::turn_sequence, 1, {}, {kMostPartsOfScheme, {1, {}}}};
  for (const Scheme& scheme : {stages, turns}) {
    const Explanation result = explain(Mixture({scheme}), Terminals(2));
    CHECK(std::abs(result.places.at(0).shares.at(0) - 1) < 1e-9);
    CHECK(result.limit.value().costs.limit() <= result.bounds.upper.value());
  }
}

TEST_CASE("explain gives shares that sum to 1, and finds the scheme that does not matter", "[slow]") {
  std::vector<Scheme> schemes = sample("records/short").mixture.schemes();
  schemes.push_back({SchemeType::descending_thresholds, power_of_ten(-7), {}});
  const Explanation result = explain(Mixture(schemes), {});
  REQUIRE(result.places.size() > 1);
  for (const WorstPlace& place : result.places) {
    CHECK(std::abs(std::accumulate(place.shares.begin(), place.shares.end(), 0.0) - 1) < 1e-9);
    CHECK(place.witness.density > result.bounds.upper.value() - power_of_ten(-3));
  }
  CHECK(result.omissions.at(0).scheme == schemes.size() - 1);
  CHECK(result.omissions[0].ratio < result.bounds.upper.value() + power_of_ten(-6));
  CHECK(result.limit.value().costs.limit() > result.bounds.upper.value() - Exact(1, 100));
}

}  // namespace cutdensity
