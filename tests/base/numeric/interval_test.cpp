#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("Each interval operation holds the exact result") {
  Random random(1);
  const auto draw = [&random] {
    const int exponent = random.below(4) == 0 ? static_cast<int>(random.below(2090)) - 1070 : 0;
    const double a = std::ldexp(random.uniform() - 0.5, exponent);
    const double b = random.below(2) == 0 ? a : std::ldexp(random.uniform() - 0.5, exponent);
    const Exact share = Exact(random.below(3)) / 2;
    return std::pair(hull(a, b), exactly(a) + share * (exactly(b) - exactly(a)));
  };
  for (int trial = 0; trial < 4000; ++trial) {
    const auto [a, x] = draw();
    const auto [b, y] = draw();
    REQUIRE(holds(a + b, x + y));
    REQUIRE(holds(a - b, x - y));
    REQUIRE(holds(a * b, x * y));
    if (!y.is_zero()) REQUIRE(holds(a / b, x / y));
    REQUIRE(abs(x - exactly(a.midpoint())) <= exactly(a.radius()));
  }
}

TEST_CASE("What an interval cannot bound becomes the whole line") {
  for (const Interval& x : {Interval(1) / Interval(-1, 1), Interval(0) * Interval::whole_line(),
                            Interval(kInfinity) - Interval(kInfinity), Interval(std::nan(""))}) {
    CHECK(x.lower() == -kInfinity);
    CHECK(x.upper() == kInfinity);
  }
  CHECK(larger_bound(1, std::nan("")) == kInfinity);
}

}  // namespace cutdensity
