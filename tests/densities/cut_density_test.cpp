#include "densities/cut_density.hpp"

#include <numeric>

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

/// The chance, by the scheme's definition, that terminal i's threshold at u_i cuts the edge with the terminals in
/// this order. For descending thresholds the order's own chance is part of it.
Exact chance_in_order(const Scheme& scheme, const std::vector<Exact>& u, const std::vector<std::size_t>& order,
                      std::size_t i) {
  if (order.back() == i) return 0;
  const auto place = static_cast<std::size_t>(std::find(order.begin(), order.end(), i) - order.begin());
  const auto cdf = [&](std::size_t l) { return scheme.density.distribution(u[l]); };
  Exact chance = 1;
  if (scheme.type == SchemeType::descending_thresholds) {
    // The earlier thresholds lie above u_i and miss their coordinate, and the later ones lie below u_i. The orders
    // within each group share that chance.
    for (std::size_t j = 0; j < place; ++j) chance *= (1 - std::max(cdf(order[j]), cdf(i))) / (j + 1);
    for (std::size_t j = place + 1; j < u.size(); ++j) chance *= cdf(i) / (j - place);
    return chance;
  }
  for (std::size_t j = 0; j < place; ++j)
    chance *= scheme.type == SchemeType::single_threshold ? Exact(u[order[j]] < u[i] ? 1 : 0) : 1 - cdf(order[j]);
  for (std::size_t j = 1; j <= u.size(); ++j) chance /= j;
  return chance;
}

Exact density_by_enumeration(const Scheme& scheme, const std::vector<Exact>& u) {
  std::vector<std::size_t> order(u.size());
  std::iota(order.begin(), order.end(), 0);
  Exact density;
  do {
    for (std::size_t i = 0; i < 2; ++i)
      density += scheme.density.value(u[i], Side::right) * chance_in_order(scheme, u, order, i);
  } while (std::next_permutation(order.begin(), order.end()));
  return density;
}

Exact density_at(const Mixture& mixture, const std::vector<const char*>& coordinates) {
  EdgePoint point = {{}, Terminals(static_cast<std::int64_t>(coordinates.size()))};
  for (const char* text : coordinates) point.at.push_back(number(text));
  return cut_density(mixture, point).lower;
}

}  // namespace

// The values come from a separate floating-point program.
TEST_CASE("Cut densities match the reference points") {
  const auto check = [](const char* config, const std::vector<const char*>& at, const char* value) {
    CHECK(abs(density_at(sample(config).mixture, at) - number(value)) < power_of_ten(-11));
  };
  check("1.2965", {"0.1", "0.2", "0.7"}, "1.176603755115");
  check("1.2965", {"0.15", "0.4", "0.25", "0.2"}, "1.173196704968");
  check("1.2965", {"0.05", "0.65", "0.1", "0.08", "0.12"}, "1.168904255788");
  check("mixture-45", {"0.1", "0.2", "0.7"}, "0.825640469801");
  check("mixture-45", {"0.15", "0.4", "0.25", "0.2"}, "1.162321349727");
  check("three-stages", {"0.15", "0.6", "0.2", "0.05"}, "1.830214844504");
  check("two-ranks", {"0.15", "0.6", "0.2", "0.05"}, "1.610552659656");
  check("three-positions", {"0.15", "0.6", "0.2", "0.05"}, "1.45");
  check("five-turns", {"0.15", "0.6", "0.25"}, "1.314398802083");
}

TEST_CASE("The formulas equal an enumeration of all orders") {
  Random random(8);
  for (const SchemeType type :
       {SchemeType::single_threshold, SchemeType::descending_thresholds, SchemeType::independent_thresholds}) {
    for (std::size_t trial = 0; trial < 24; ++trial) {
      const std::size_t k = 2 + trial % 4;
      const Scheme scheme = {type, 1, random_density(random, 2, 2)};
      const EdgePoint point = random_point(random, k, Terminals(static_cast<std::int64_t>(k)));
      const Enclosure formula = cut_density(Mixture({scheme}), point);
      const Exact enumerated = density_by_enumeration(scheme, point.at);
      REQUIRE(formula.lower <= enumerated);
      REQUIRE(enumerated <= formula.upper);
      REQUIRE(formula.upper - formula.lower < power_of_ten(-50));
    }
  }
}

TEST_CASE("A rest that is spread out equals its coordinates, and tends to the value for any number") {
  Random random(9);
  for (int trial = 0; trial < 10; ++trial) {
    const Mixture mixture = random_mixture(random, false);
    EdgePoint point = random_point(random, 3, Terminals(7));
    EdgePoint listed = point;
    listed.at.resize(7, point.rest_coordinate());
    REQUIRE(abs(cut_density(mixture, point).lower - cut_density(mixture, listed).lower) < power_of_ten(-50));
    point = {{Exact(1, 9), Exact(3, 11)}, Terminals(Terminals::kMost)};
    REQUIRE(abs(cut_density(mixture, point).lower - cut_density(mixture, {point.at, {}}).lower) < power_of_ten(-5));
  }
}

TEST_CASE("One stage is Kleinberg-Tardos, and one rank or equal positions are independent thresholds") {
  Random random(25);
  for (std::size_t trial = 0; trial < 12; ++trial) {
    const std::size_t count = 2 + trial % 4;
    const ThresholdDensity f = random_density(random, 2, 2);
    const EdgePoint point =
        random_point(random, count, trial < 4 ? Terminals() : Terminals(static_cast<std::int64_t>(count)));
    const auto gap = [&](SchemeType plain, SchemeType listed, const std::vector<Part>& parts) {
      return abs(cut_density(alone(plain, f), point).lower -
                 cut_density(Mixture({{listed, 1, {}, parts}}), point).lower);
    };
    const Exact tiny = power_of_ten(-40);
    CHECK(gap(SchemeType::kleinberg_tardos, SchemeType::staged_kleinberg_tardos, {{1, f}}) < tiny);
    CHECK(gap(SchemeType::kleinberg_tardos, SchemeType::staged_kleinberg_tardos, {{Exact(2, 3), f}, {1, f}}) < tiny);
    CHECK(gap(SchemeType::independent_thresholds, SchemeType::ranked_thresholds, {{1, f}}) < tiny);
    CHECK(gap(SchemeType::independent_thresholds, SchemeType::ranked_thresholds, {{Exact(1, 3), f}, {Exact(2, 3), f}}) <
          tiny);
    if (trial < 4) continue;
    CHECK(gap(SchemeType::independent_thresholds, SchemeType::positional_thresholds, {count - 1, {1, f}}) < tiny);
  }
}

TEST_CASE("A later turn of one place can lower the density") {
  const Mixture twice({{SchemeType::turn_sequence, 1, {}, {{1, {}, 0}, {1, {}, 0}}}});  // docs/schemes.md works it out.
  CHECK(density_at(twice, {"0.1", "0.9"}) == 1);
}

TEST_CASE("Positions are one sure turn for each place") {
  Random random(26);
  for (std::int64_t k = 2; k <= 6; ++k) {
    const Scheme positions = random_scheme(random, SchemeType::positional_thresholds, false, Terminals(k));
    Scheme turns = {SchemeType::turn_sequence, 1, {}};
    for (const auto& [amount, density] : positions.parts) turns.parts.push_back({1, density, turns.parts.size()});
    const EdgePoint point = random_point(random, k, Terminals(k));
    CHECK(cut_density(Mixture({turns}), point).upper == cut_density(Mixture({positions}), point).upper);
  }
}

TEST_CASE("At a knot or a tie, u1 moves up and u2 moves down") {
  const Mixture single = alone(SchemeType::single_threshold, ThresholdDensity::uniform(0, Exact(1, 4)));
  CHECK(density_at(single, {"1/4", "3/4"}) == 0);
  CHECK(density_at(single, {"3/4", "1/4"}) == 2);
  CHECK(density_at(single, {"1/8", "3/4", "1/8"}) == 2);
  CHECK(density_at(single, {"3/4", "1/8", "1/8"}) == Exact(4, 3));
  CHECK_THAT(error_of([&] { density_at(single, {"0.5", "0.6"}); }), has_text("more than 1"));
}

TEST_CASE("Kleinberg-Tardos with a uniform density cuts like exponential clocks") {
  const std::vector<const char*> at = {"0.1", "0.25", "0.3", "0.35"};
  CHECK(density_at(alone(SchemeType::kleinberg_tardos), at) == number("1.65"));
  CHECK(density_at(alone(SchemeType::exponential_clocks), at) == number("1.65"));
}

}  // namespace cutdensity
