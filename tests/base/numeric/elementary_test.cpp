#include <complex>

#include "base/numeric/enclosure.hpp"
#include "base/numeric/stadium.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("Sums, products and inverses of intervals with infinite ends hold the exact values") {
  Random random(51);
  const auto draw = [&] {
    const double x =
        random.below(6) == 0 ? 0 : std::ldexp(random.uniform() - 0.5, static_cast<int>(random.below(9)) - 4);
    const std::size_t shape = random.below(5);
    return std::pair(exactly(x), Interval(shape == 0 ? -kInfinity : x - (shape == 1 ? random.uniform() : 0),
                                          shape == 2 ? kInfinity : x + (shape == 3 ? random.uniform() : 0)));
  };
  for (int trial = 0; trial < 3000; ++trial) {
    const auto [x, a] = draw();
    const auto [y, b] = draw();
    REQUIRE(holds(plus(a, b), x + y));
    REQUIRE(holds(times(a, b), x * y));
    REQUIRE((x.is_zero() ? is_whole_line(inverse(a)) : holds(inverse(a), 1 / x)));
    if (a.lower() >= 0 && b.lower() >= 0) REQUIRE(times(a, b).lower() >= 0);
  }
  CHECK(is_whole_line(times(Interval::whole_line(), 0.0)));
}

TEST_CASE("Exponentials and logarithms of intervals hold the exact values") {
  Random random(52);
  for (int trial = 0; trial < 300; ++trial) {
    const double x = std::ldexp(random.uniform(), static_cast<int>(random.below(12)) - 6);
    const Enclosure falling = exp_minus(exactly(x), 200);
    REQUIRE(holds(exp(Interval(-x)), falling.lower));
    REQUIRE(holds(exp(Interval(x)), 1 / falling.lower));
    REQUIRE(exp(Interval(x)).radius() < 1e-12 * std::exp(x));

    const double y = std::exp(-x);
    const Interval logarithm = log(Interval(y));
    REQUIRE(exp_minus(-exactly(logarithm.lower()), 200).upper <= exactly(y));
    REQUIRE(exp_minus(-exactly(logarithm.upper()), 200).lower >= exactly(y));
  }
  CHECK(exp(Interval(-kInfinity, 0)).lower() == 0);
  CHECK(exp(Interval(0, 1e4)).upper() == kInfinity);
  CHECK(is_whole_line(log(Interval(0, 1))));
}

TEST_CASE("A multiple of an exponential holds a far narrower enclosure of it") {
  Random random(54);
  for (int trial = 0; trial < 200; ++trial) {
    const Exact x = trial == 0 ? Exact() : exactly(std::ldexp(random.uniform(), trial % 12 - 4)) / 3;
    const Exact factor =
        exactly(std::ldexp(random.uniform() - 0.5, trial % 40 - 10)) / 7 * (trial % 5 == 4 ? Exact::sqrt(2) : 1);
    const Enclosure rough = times_exp_minus(factor, x, 60);
    const Enclosure fine = factor * exp_minus(x, 400);
    REQUIRE((rough.lower <= fine.lower && fine.upper <= rough.upper));
    REQUIRE(rough.upper - rough.lower < power_of_ten(-15));
  }
}

TEST_CASE("A stadium holds a value whose input moves in the complex plane") {
  Random random(53);
  const auto function = [](const auto& z, const auto& one) { return std::array{z * z + z, exp(z), inverse(z + one)}; };
  for (int trial = 0; trial < 500; ++trial) {
    const double centre = 2 * random.uniform() - 0.5;
    const double radius = 0.4 * random.uniform();
    const std::complex<double> z = centre + std::polar(radius, 3.14159 * static_cast<double>(random.below(8)) / 4);
    const std::array<Stadium, 3> found = function(Stadium{centre, radius}, Stadium{1.0});
    const std::array moved = {z * z + z, std::exp(z), 1.0 / (z + 1.0)};
    const std::array still = {centre * centre + centre, std::exp(centre), 1 / (centre + 1)};
    for (std::size_t i = 0; i < found.size(); ++i) {
      REQUIRE(std::abs(moved.at(i) - still.at(i)) <= found.at(i).reach + 1e-12);
      REQUIRE(found.at(i).reach < 100);
    }
  }
  CHECK(inverse(Stadium{1.0, 1}).reach == kInfinity);
}

}  // namespace cutdensity
