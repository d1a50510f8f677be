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

TEST_CASE("Eliminating a variable, or zooming, only relaxes a condition") {
  Random random(39);
  for (int trial = 0; trial < 600; ++trial) {
    // A function that is 0 at t, and a model that is as far from it as its error allows.
    const std::vector<Exact> t = random_cube_point(random, 3);
    AffineModel zero;
    zero.value = random_row(random);
    zero.value.constant = 0;
    zero.value.constant =
        (-value_of(zero.value, t)).approximate() + (trial % 2 == 0 ? 0 : 1e-3 * (random.uniform() - 0.5));
    zero.error = abs(value_of(zero.value, t)).interval().upper();
    const Elimination elimination = Elimination::from(zero).value();
    const std::vector<Exact> others = {t[elimination.old_number(0)], t[elimination.old_number(1)]};
    REQUIRE(abs(value_of(elimination.value, others) - t[elimination.variable]) <= exactly(elimination.slack));

    const Affine row = random_row(random);
    Conditions conditions;
    conditions.add(row);
    Conditions zoomed = conditions;
    conditions.eliminate(elimination);
    REQUIRE(conditions.count == 3);
    REQUIRE(value_of(conditions.rows[0], others) >= value_of(row, t));
    REQUIRE(value_of(conditions.rows[1], others) >= 1 - t[elimination.variable]);
    REQUIRE(value_of(conditions.rows[2], others) >= 1 + t[elimination.variable]);

    // With no slack at all, only the allowance for rounding is left.
    Conditions rounded = zoomed;
    rounded.eliminate({2, {0.1, {0.3, -0.4}}, 0});
    const Exact third = exactly(0.1) + exactly(0.3) * t[0] - exactly(0.4) * t[1];
    REQUIRE(value_of(rounded.rows[0], {t[0], t[1]}) >= value_of(row, {t[0], t[1], third}));

    zoomed.zoom(1, 0.75, 0.25);
    REQUIRE(value_of(zoomed.rows[0], t) >= value_of(row, {t[0], (3 + t[1]) / 4, t[2]}));
  }
}

}  // namespace cutdensity
