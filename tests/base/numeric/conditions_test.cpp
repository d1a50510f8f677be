#include "base/numeric/conditions.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"

namespace cutdensity {
namespace {

Exact value_of(const Affine& row, const std::vector<Exact>& t) {
  Exact value = exactly(row.constant);
  for (std::size_t l = 0; l < t.size(); ++l) value += exactly(row.slope[l]) * t[l];
  return value;
}

Affine random_row(Random& random) {
  return {random.uniform() - 0.5, {random.uniform() - 0.5, random.uniform() - 0.5, random.uniform() - 0.5}};
}

}  // namespace

TEST_CASE("An affine model holds every function of its intervals") {
  Random random(38);
  for (int trial = 0; trial < 200; ++trial) {
    const std::vector<Exact> t = random_cube_point(random, 2);
    const std::array<Interval, 2> slopes = {hull(random.uniform(), random.uniform()), hull(-1, random.uniform())};
    const Interval constant = hull(random.uniform(), trial % 2);
    const AffineModel model(constant, slopes);
    const Exact truth =
        exactly(constant.upper()) + exactly(slopes[0].upper()) * t[0] + exactly(slopes[1].lower()) * t[1];
    REQUIRE(abs(value_of(model.value, t) - truth) <= exactly(model.error));
    Conditions conditions;
    conditions.add(model);
    REQUIRE(value_of(conditions.rows[0], t) >= truth);
  }
}

TEST_CASE("Zooming only relaxes a condition") {
  Random random(39);
  for (int trial = 0; trial < 600; ++trial) {
    const std::vector<Exact> t = random_cube_point(random, 3);
    const Affine row = random_row(random);
    Conditions zoomed;
    zoomed.add(row);
    zoomed.zoom(1, 0.75, 0.25);
    REQUIRE(value_of(zoomed.rows[0], t) >= value_of(row, {t[0], (3 + t[1]) / 4, t[2]}));
  }
}

}  // namespace cutdensity
