#include "tools/sampling/float_density.hpp"

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

double float_density_at(const Mixture& mixture, const EdgePoint& point) {
  std::vector<double> at;
  for (const Exact& u : point.at) at.push_back(std::stod(u.decimal(25, Rounding::nearest)));
  return float_densities(mixture, point.terminals, at, at.size()).at(0);
}

}  // namespace

TEST_CASE("Densities in floating point are those of the exact formulas") {
  Random random(47);
  for (int trial = 0; trial < 40; ++trial) {
    const Terminals terminals = std::array{Terminals(), Terminals(3), Terminals(6), Terminals(1000)}.at(trial % 4);
    const Mixture mixture = random_mixture(random, trial % 3 == 0, terminals);
    const EdgePoint point = random_point(random, 2 + random.below(2), terminals);
    CHECK(std::abs(float_density_at(mixture, point) - cut_density(mixture, point).lower.approximate()) < 1e-10);
  }
  // On a knot from either side, on a tie, and with a steep density.
  const Mixture steep = alone(SchemeType::independent_thresholds, ThresholdDensity::uniform(0, Exact(1, 500)));
  for (const auto& [mixture, at] : {std::pair{sample("1.2965").mixture, std::vector{number("0.23"), number("0.1")}},
                                    {sample("1.2965").mixture, {number("0.1"), number("0.23")}},
                                    {sample("1.2965").mixture, {number("0.2"), number("0.2"), number("0.2")}},
                                    {steep, {number("0.001"), number("0.0015")}}})
    CHECK(std::abs(float_density_at(mixture, {at, {}}) - cut_density(mixture, {at, {}}).lower.approximate()) < 1e-10);
}

}  // namespace cutdensity
