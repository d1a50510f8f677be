#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("Exact numbers form a field, and their enclosures and decimals lie on the right side") {
  Random random(2);
  const auto draw = [&random] { return random_share(random) - Exact::sqrt(5) * (random_share(random) - Exact(1, 4)); };
  for (int trial = 0; trial < 300; ++trial) {
    const Exact x = draw();
    const Exact y = draw();
    REQUIRE((x + y) * (x - y) == x.pow(2) - y.pow(2));
    REQUIRE(x / y * y == x);
    REQUIRE(holds(x.interval(), x));
    REQUIRE(number(x.canonical()) == x);
    REQUIRE(number(x.decimal(7, Rounding::down)) < x);
    REQUIRE(number(x.decimal(7, Rounding::up)) == number(x.decimal(7, Rounding::down)) + power_of_ten(-7));
    REQUIRE(number(x.decimal(7, Rounding::up)) > x);
  }
}

TEST_CASE("The sign of a surd is exact where doubles cancel") {
  const Exact tiny = (Exact::sqrt(2) - 1).pow(201);
  CHECK(tiny.sign() == 1);
  CHECK((-tiny).sign() == -1);
  CHECK(tiny.floor() == 0);
  CHECK((-tiny).floor() == -1);
  CHECK(tiny < power_of_ten(-76));
  CHECK(Exact::sqrt(Exact(45, 4)) == Exact(3, 2) * Exact::sqrt(5));
  CHECK(Exact(1, -2) == -Exact(1, 2));
  CHECK_THROWS_AS(Exact::sqrt(2) + Exact::sqrt(3), InputError);
  CHECK_THROWS_AS(Exact(1) / 0, InputError);
}

}  // namespace cutdensity
