#include "base/numeric/exact_parts.hpp"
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

TEST_CASE("Short fractions, long ones and those between agree with GMP") {
  Random random(3);
  const auto term = [&random] {
    const std::size_t bits = std::array<std::size_t, 8>{1, 3, 26, 27, 52, 53, 54, 63}.at(random.below(8));
    const BigInteger power = BigInteger(1) << bits;
    return power - 1 - (random.below(2) == 0 ? random.below(2) : random.below(std::size_t{1} << (bits - 1)));
  };
  const auto draw = [&] { return BigRational(random.below(2) == 0 ? term() : -term()) / BigRational(term() + 1); };
  const auto exact = [](const BigRational& x) { return Exact(Exact::Parts{x, {}, 0}); };
  for (int trial = 0; trial < 4000; ++trial) {
    const BigRational p = draw();
    const BigRational q = trial % 50 == 0 ? p : draw();
    const Exact x = exact(p);
    const Exact y = exact(q);
    CAPTURE(p.str(), q.str());
    for (const auto& [found, right] : {std::pair(x + y, p + q), {x - y, p - q}, {x * y, p * q}, {-x, -p}}) {
      REQUIRE(found.canonical() == right.str());
      REQUIRE(found == exact(right));
    }
    if (q != 0) REQUIRE(x / y == exact(p / q));
    REQUIRE((x < y) == (p < q));
    REQUIRE((x == y) == (p == q));
    const Interval around = x.interval();
    REQUIRE((BigRational(around.lower()) <= p && p <= BigRational(around.upper())));
    REQUIRE(around.upper() <= std::nextafter(around.lower(), kInfinity));
  }
  CHECK(Exact(INT64_MIN).canonical() == "-9223372036854775808");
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
