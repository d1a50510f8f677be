#include "verifier/grid/grid_method.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/suprema.hpp"
#include "verifier/grid/curvature.hpp"

namespace cutdensity {
namespace {

VerifyOptions on_grid(int bits, const std::optional<Exact>& claim = {}) {
  VerifyOptions options;
  options.method = Method::grid;
  options.grid_bits = bits;
  options.claim = claim;
  return options;
}

}  // namespace

TEST_CASE("The grid proves 1.2965") {
  const Verification result = verify_sample("1.2965", on_grid(16, number("1.2965")));
  CHECK(result.verdict == Verdict::certified);
  CHECK(number(result.lower_text()) <= number("1.2964442527"));
  CHECK(number(result.upper_text()) >= number("1.2964442527"));
  CHECK(width_of(result) <= power_of_ten(-8));
  const GridReport& grid = result.grid.value();
  CHECK(grid.points == 1'073'807'361);
  CHECK(exactly(grid.maximum).decimal(10, Rounding::nearest) == "1.2964441773");
  CHECK(grid.at == std::array<std::int64_t, 2>{7556, 15073});
  CHECK(grid.curvature <= 16);
  CHECK(verify_sample("1.2965", on_grid(16, number("1.296445"))).verdict == Verdict::certified);
}

TEST_CASE("The grid refutes a claim that every grid point satisfies") {
  const Verification result = verify_sample("1.2965", on_grid(16, number("1.2964442")));
  CHECK(result.grid.value().maximum < 1.2964442);
  CHECK(result.verdict == Verdict::refuted);
}

TEST_CASE("The grid encloses each known supremum at every size") {
  for (const KnownSupremum& known : known_suprema()) {
    if (outside_paper_family(sample(known.config).mixture)) continue;
    for (const int bits : {4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15}) {
      CAPTURE(known.config, bits);
      const Verification result = verify_sample(known.config, on_grid(bits));
      CHECK(result.verdict == Verdict::bounded);
      CHECK(known.agrees_with(result));
      if (bits == 15 && known.config != "small-b") CHECK(width_of(result) <= power_of_ten(-6));
    }
  }
}

TEST_CASE("No point of a random mixture exceeds the grid's bound, and coarse and fine grids overlap") {
  Random random(11);
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const Mixture mixture = random_paper_mixture(random);
    const Verification coarse = verify(mixture, on_grid(4 + trial % 4));
    const Verification fine = verify(mixture, on_grid(11));
    const Exact lower =
        std::max({coarse.witness.density, fine.witness.density, highest_sampled(mixture, {}, random, 20),
                  verify(mixture, {.method = Method::adaptive}).witness.density});
    REQUIRE(lower <= coarse.upper.value());
    REQUIRE(lower <= fine.upper.value());
  }
}

TEST_CASE("Several knots in one grid cell hide nothing") {
  const Exact width = power_of_ten(-7);
  const Exact at(3, 10);
  const Mixture mixture = alone(
      SchemeType::single_threshold,
      ThresholdDensity::from_pieces({{0, at, {1}}, {at + width, at + 2 * width, {50}}, {at + 3 * width, 1, {1}}}, {}));
  const Verification result = verify(mixture, on_grid(6));
  CHECK(result.witness.density > 74);
  CHECK(width_of(result) < power_of_ten(-6));
}

TEST_CASE("A peak between grid points is covered by the curvature") {
  const Polynomial hill = {0, 6, -6};
  const Mixture mixture = alone(SchemeType::single_threshold, ThresholdDensity::from_pieces({{0, 1, hill}}));
  CHECK(curvature_of(hill, 0, 1) >= 12);
  const Mixture tilted({{SchemeType::exponential_clocks, Exact(1, 3), {}},
                        {SchemeType::single_threshold, Exact(2, 3), mixture.schemes()[0].density}});
  const Verification result = verify(tilted, on_grid(4));
  const Exact supremum = verify(tilted, {.method = Method::exact}).upper.value();
  CHECK(exactly(result.grid.value().maximum) < supremum);
  CHECK(supremum <= result.upper.value());
}

TEST_CASE("The proved curvature bounds the second differences of each case") {
  Random random(12);
  for (int trial = 0; trial < 30; ++trial) {
    for (const CaseBound& formula : occurring_cases(as_paper_mixture(random_paper_mixture(random)))) {
      const Exact step(1, 1000);
      const Exact s = step + random_share(random) * (1 - 2 * step);
      const auto c = [&](const Exact& x) { return formula.at(0, x, 0, 0).lower - formula.bound.second(x); };
      const Exact second = (c(s - step) - 2 * c(s) + c(s + step)) / step.pow(2);
      REQUIRE(second + power_of_ten(-40) >= -exactly(curvature_of_sum_term(formula, 0, 1)));
    }
  }
}

TEST_CASE("With a fixed number of terminals, only the density at that number refutes") {
  for (const Method method : {Method::grid, Method::exact}) {
    const VerifyOptions options = {.claim = number("1.7"), .terminals = Terminals(3), .method = method, .grid_bits = 8};
    const Verification result = verify(alone(SchemeType::descending_thresholds), options);
    CHECK(result.verdict == Verdict::inconclusive);
    CHECK(result.witness.density <= number("1.7"));
  }
}

}  // namespace cutdensity
