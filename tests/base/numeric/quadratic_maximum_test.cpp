#include "base/numeric/quadratic_maximum.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("No point of a polygon beats a quadratic's maximum") {
  Random random(7);
  const Polygon triangle = clip({{0, 0}, {1, 0}, {1, 1}, {0, 1}}, 1, 1, 1);
  const auto draw = [&random] { return Exact(random.below(7)) - 3; };
  for (int trial = 0; trial < 150; ++trial) {
    const Quadratic q = {0, draw(), draw(), draw() - 2, draw(), draw() - 2};
    const PlanePoint top = maximize(q, triangle);
    REQUIRE(std::min({top.x, top.y, 1 - top.x - top.y}) >= 0);
    Exact highest = q({0, 0});
    for (int i = 0; i <= 12; ++i) {
      for (int j = 0; i + j <= 12; ++j) highest = std::max(highest, q({Exact(i, 12), Exact(j, 12)}));
    }
    REQUIRE(highest <= q(top));
  }
}

}  // namespace cutdensity
