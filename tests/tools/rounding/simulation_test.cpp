#include "tools/rounding/simulation.hpp"

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("Running each scheme gives the density of its formula", "[slow]") {
  Random random(17);
  for (std::size_t k = 2; k <= 5; ++k) {
    for (Scheme scheme :
         std::vector<Scheme>(random_mixture(random, false, Terminals(static_cast<std::int64_t>(k))).schemes())) {
      CAPTURE(k, name_of(scheme.type));
      scheme.weight = 1;
      const Mixture mixture({scheme});
      EdgePoint point = {{}, Terminals(static_cast<std::int64_t>(k))};
      for (std::size_t l = 0; l < k; ++l) point.at.push_back(Exact(2 * ((l + 1) % k + 1)) / (k * (k + 1)));
      // On a longer edge, two draws that each cut it would count as one.
      const ShortEdge edge = {point, Exact(1, 200)};
      double mean = 0;
      for (int i = 0; i < 10; ++i)
        mean += cut_density(mixture, edge.point_at({2 * i + 1, 20})).lower.approximate() / 10;
      // If the formula is right, the number of cuts is binomial. All 36 schemes then stay within 4 standard deviations
      // with a chance over 99%.
      constexpr std::int64_t kSamples = 800'000;
      const double chance = mean * edge.length.approximate();
      const auto cuts = static_cast<double>(simulate(mixture, edge, kSamples, k).cuts);
      CHECK(std::abs(cuts - kSamples * chance) < 4 * std::sqrt(kSamples * chance * (1 - chance)));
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
