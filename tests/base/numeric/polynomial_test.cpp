#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("A polynomial's sign is decided exactly, at double roots too") {
  Random random(3);
  for (std::size_t roots = 1; roots <= 8; ++roots) {
    Polynomial square = {1};
    for (std::size_t i = 0; i < roots; ++i) {
      const Polynomial factor = {-random_share(random, 53) / (roots % 2 == 0 ? Exact(1) : Exact::sqrt(2)), 1};
      square = square * factor * factor;
    }
    CHECK_FALSE(find_negative(square, 0, 1));
    const Polynomial dipped = square - Polynomial{power_of_ten(-40)};
    CHECK(dipped(find_negative(dipped, 0, 1).value()) < 0);
  }
}

TEST_CASE("A polynomial splits into a square and a part with no repeated root") {
  const Polynomial simple = {-1, 3};
  const Polynomial repeated = {Exact(-1, 2), 0, 1};
  Polynomial p = simple;
  for (std::size_t order = 0; order < 6; ++order, p = p * repeated) {
    const auto [root, rest] = split_square(p);
    CHECK(root * root * rest == p);
    CHECK(root.size() == 1 + 2 * (order / 2));
  }
}

TEST_CASE("A polynomial's range holds its values") {
  Random random(4);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Exact> coefficients(1 + random.below(9));
    for (Exact& c : coefficients) c = random_share(random) - Exact(1, 2);
    const Polynomial p(coefficients);
    const Exact x = 2 * random_share(random) - 1;
    REQUIRE(holds(range_of(enclose(p), {-1, 1}, 1 + trial % 5), p(x)));
    REQUIRE(centred(p, 2, 6)(x) == p(4 + 2 * x));
  }
}

}  // namespace cutdensity
