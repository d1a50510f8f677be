#include "tools/rounding/simulation.hpp"

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("Running each scheme gives the density of its formula") {
  Random random(17);
  for (std::size_t k = 2; k <= 5; ++k) {
    for (Scheme scheme :
         std::vector<Scheme>(random_mixture(random, false, Terminals(static_cast<std::int64_t>(k))).schemes())) {
      CAPTURE(k, name_of(scheme.type));
      scheme.weight = 1;
      const Mixture mixture({scheme});
      EdgePoint point = {{}, Terminals(static_cast<std::int64_t>(k))};
      for (std::size_t l = 0; l < k; ++l) point.at.push_back(Exact(2 * ((l + 1) % k + 1)) / (k * (k + 1)));
      const ShortEdge edge = {point, Exact(1, 50)};
      double mean = 0;
      for (int i = 0; i < 40; ++i)
        mean += cut_density(mixture, edge.point_at({2 * i + 1, 80})).lower.approximate() / 40;
      const Estimate estimate = simulate(mixture, edge, 200'000, k);
      // The clocks and Kleinberg-Tardos may give both ends of a finite edge to one terminal in a later draw.
      CHECK(std::abs(estimate.density - mean) < 0.8 * (estimate.high - estimate.low) + 0.02 * mean);
      CHECK(estimate.high - estimate.low < 0.15);
    }
  }
}

TEST_CASE("A simulation depends on its seed and not on the threads") {
  const Mixture mixture = sample("1.2965").mixture;
  const ShortEdge edge = edge_through({{Exact(1, 10), Exact(1, 5)}, Terminals(4)}, mixture.knots());
  Control one;
  one.threads = 1;
  CHECK(simulate(mixture, edge, 100'000, 1).cuts == simulate(mixture, edge, 100'000, 1, one).cuts);
  CHECK(simulate(mixture, edge, 100'000, 1).cuts != simulate(mixture, edge, 100'000, 2).cuts);
}

}  // namespace cutdensity
