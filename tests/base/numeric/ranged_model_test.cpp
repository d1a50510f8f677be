#include "base/numeric/ranged_model.hpp"

#include "base/numeric/bracket.hpp"
#include "base/numeric/enclosure.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"

namespace cutdensity {
namespace {

/// A model, and the value of its function at one point.
struct Modelled {
  RangedModel model;
  Exact value;
};

/// The function is at the very edge of the model's error. A large constant term makes the rounding count.
Modelled draw_modelled(const Monomials& basis, const std::vector<Exact>& t, Random& random) {
  TaylorModel model = {&basis, {}, random.below(2) == 0 ? 0 : random.uniform() / 50};
  const double falloff = random.below(4) == 0 ? 1e-9 : random.uniform() / 3;
  for (std::size_t degree = 0; degree <= basis.degree; ++degree) {
    while (model.coefficients.size() < basis.start[degree + 1])
      model.coefficients.push_back(4 * (random.uniform() - 0.5) * std::pow(falloff, degree));
  }
  const Exact value = value_of(model, t) + exactly(random.below(2) == 0 ? model.error : -model.error);
  return {{model, {-100, 100}}, value};
}

bool is_within(const RangedModel& model, const std::vector<Exact>& t, const Exact& value) {
  return holds(model.range(), value) && holds({0, model.model().error}, abs(value_of(model.model(), t) - value));
}

Exact near_exp(const Exact& x) { return x.sign() < 0 ? exp_minus(-x, 200).lower : 1 / exp_minus(x, 200).lower; }

}  // namespace

TEST_CASE("Each operation on a Taylor model holds the exact result") {
  Random random(54);
  const Monomials basis(2, 3);
  int inverses = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const std::vector<Exact> t = random_cube_point(random, 2);
    const auto [a, x] = draw_modelled(basis, t, random);
    const auto [b, y] = draw_modelled(basis, t, random);
    REQUIRE(is_within(a + b, t, x + y));
    REQUIRE(is_within(a * b, t, x * y));
    REQUIRE(is_within(scaled(Exact(-7, 3), a), t, x * Exact(-7, 3)));
    REQUIRE(is_within(exp(a), t, near_exp(x)));
    if (is_whole_line(inverse(a).range())) continue;
    REQUIRE(is_within(inverse(a), t, 1 / x));
    ++inverses;
  }
  CHECK(inverses > 150);
}

TEST_CASE("Each operation on brackets holds the result for any values between their ends") {
  using ModelBracket = Bracket<RangedModel>;
  Random random(55);
  const Monomials basis(2, 3);
  int finite = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const std::vector<Exact> t = random_cube_point(random, 2);
    const auto draw = [&] {
      Modelled low = draw_modelled(basis, t, random);
      Modelled high = random.below(4) == 0 ? low : draw_modelled(basis, t, random);
      if (high.value < low.value) std::swap(low, high);
      const ModelBracket upper = random.below(8) == 0 ? ModelBracket() : ModelBracket(high.model);
      return std::pair(ModelBracket(low.model).up_to(upper), random.below(2) == 0 ? low.value : high.value);
    };
    const auto require_holds = [&](const ModelBracket& found, const Exact& value) {
      if (const auto& end = found.lower()) REQUIRE(value_of(end->model(), t) - exactly(end->model().error) <= value);
      if (const auto& end = found.upper()) REQUIRE(value_of(end->model(), t) + exactly(end->model().error) >= value);
      REQUIRE(holds(found.range(), value));
      finite += found.lower() && found.upper() ? 1 : 0;
    };
    const auto [a, x] = draw();
    const auto [b, y] = draw();
    require_holds(a + b, x + y);
    require_holds(a * b, x * y);
    require_holds(scaled(Exact(-2), a), -2 * x);
    require_holds(inverse(a), 1 / x);
    require_holds(exp(a), near_exp(x));
  }
  CHECK(finite > 2000);
}

}  // namespace cutdensity
