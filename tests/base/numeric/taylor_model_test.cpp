#include "base/numeric/model_bound.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"
#include "verifier/steering/cube_program.hpp"

namespace cutdensity {
namespace {

TaylorModel random_model(const Monomials& basis, Random& random) {
  TaylorModel model = {&basis, {}, 0};
  const double falloff = random.uniform();
  for (std::size_t degree = 0; degree <= basis.degree; ++degree) {
    while (model.coefficients.size() < basis.start[degree + 1])
      model.coefficients.push_back((random.uniform() - 0.5) * std::pow(falloff, 2 * degree));
  }
  return model;
}

}  // namespace

TEST_CASE("Zooming and adding a zero keep a Taylor model within its error") {
  Random random(5);
  const Monomials three(3, 5);
  for (int trial = 0; trial < 100; ++trial) {
    const TaylorModel model = random_model(three, random);
    const std::vector<Exact> t = random_cube_point(random, 3);
    TaylorModel zoomed = model;
    zoomed.zoom(1, -0.75, 0.25, inflate(model.norm()));
    REQUIRE(abs(value_of(zoomed, t) - value_of(model, {t[0], (t[1] - 3) / 4, t[2]})) <= exactly(zoomed.error));

    // A function that is 0 at t, and a model that is as far from it as its error allows.
    AffineModel zero;
    zero.value = {0, {0.25, -0.375, 0.5}};
    zero.value.constant = -(t[0] / 4 - t[1] * 3 / 8 + t[2] / 2).approximate() + (trial % 2 == 0 ? 0 : 0x1p-10);
    zero.error = trial % 2 == 0 ? 0 : 0x1p-10;
    TaylorModel levelled = model;
    levelled.add_zero(zero, {random.uniform(), -random.uniform(), random.uniform()});
    REQUIRE(abs(value_of(levelled, t) - value_of(model, t)) <= exactly(levelled.error));
    REQUIRE(levelled.error < 0.003);
  }
}

TEST_CASE("A model's bound holds wherever its conditions do, with any multipliers") {
  Random random(6);
  const Monomials basis(3, 4);
  for (int trial = 0; trial < 400; ++trial) {
    TaylorModel model = random_model(basis, random);
    model.error = 0.01;
    const std::vector<Exact> t = random_cube_point(random, 3);
    Conditions conditions;  // They all pass through t, so t is often the best point that is left.
    for (std::size_t r = random.below(6); r > 0; --r) {
      Affine row = {0, {random.uniform() - 0.5, random.uniform() - 0.5, random.uniform() - 0.5}};
      Exact at_t;
      for (std::size_t l = 0; l < 3; ++l) at_t += exactly(row.slope[l]) * t[l];
      row.constant = (-at_t).interval().upper();
      conditions.add(row);
    }
    REQUIRE(conditions.simplify());
    PerVariable slopes = {};
    std::copy_n(&model.coefficients[1], 3, slopes.begin());
    Multipliers multipliers = solve_on_cube(slopes, 3, conditions).multipliers;
    for (double& multiplier : multipliers) multiplier = trial % 2 == 0 ? multiplier : junk_number(random);
    const ModelBound bound(model, conditions, multipliers);
    const Exact value = value_of(model, t) + exactly(model.error);
    REQUIRE(holds({-kInfinity, bound.upper()}, value));
    const double distance = (1 - exactly(bound.rising_face(0)) * t[0]).interval().lower();
    REQUIRE(holds({-kInfinity, bound.upper_away_from_face(0, distance)}, value));
  }
}

}  // namespace cutdensity
