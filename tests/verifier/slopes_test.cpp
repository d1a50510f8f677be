#include "verifier/slopes.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("The slopes of the rest hold the exact sum of F over it") {
  Random random(40);
  for (int trial = 0; trial < 300; ++trial) {
    const Part part = {3 * random_share(random),
                       random_density(random, random.below(3), random.below(4), trial % 5 == 0)};
    const Exact alpha(1, 2 + static_cast<std::int64_t>(random.below(6)));
    const RestModel rest = trial % 3 == 0 ? RestModel::total : RestModel::total_and_squares;
    const Reduction reduction(alone(SchemeType::kleinberg_tardos, part.density), {.alpha = alpha, .rest = rest});
    const PerRestQuantity<Interval> slopes = rest_slopes(part, reduction);
    for (std::size_t count = 1; count <= 4; ++count) {
      Exact total;
      Exact squares;
      Exact sum;
      for (std::size_t l = 0; l < count; ++l) {
        const Exact u = alpha * (random.below(4) == 0 ? 1 : random_share(random).pow(1 + 3 * (trial % 2)));
        total += u;
        squares += reduction.has_squares() ? u * u / alpha : 0;
        sum += part.amount * part.density.distribution(u);
        REQUIRE(holds(slope_range(part.density, alpha), part.density.distribution(u) / u));
      }
      const auto at = [&](double (Interval::*end)() const) {
        return exactly((slopes[kTotalLessSquares].*end)()) * (total - squares) +
               exactly((slopes[kSquares].*end)()) * squares;
      };
      REQUIRE(at(&Interval::lower) <= sum);
      REQUIRE(sum <= at(&Interval::upper));
    }
  }
}

TEST_CASE("The least sum of F is at most the sum at the centre, and at any point") {
  Random random(41);
  for (int trial = 0; trial < 200; ++trial) {
    const ThresholdDensity density = random_density(random, 2, 2);
    const auto k = static_cast<std::int64_t>(2 + random.below(6));
    EdgePoint point = random_point(random, k, Terminals(k));
    if (trial % 2 == 0) point.at.assign(k, Exact(1, k));
    Exact sum;
    for (const Exact& u : point.at) sum += density.distribution(u);
    for (const Terminals terminals : {Terminals(k), Terminals()})
      REQUIRE(exactly(least_distribution_sum(density, terminals)) <= sum);
  }
  // One coordinate of three is at least 1/3, and the others may give nothing.
  const ThresholdDensity late = ThresholdDensity::uniform(Exact(33, 100), 1);
  CHECK(exactly(least_distribution_sum(late, Terminals(3))) <= late.distribution(Exact(34, 100)));
}

}  // namespace cutdensity
