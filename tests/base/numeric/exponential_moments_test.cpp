#include "base/numeric/exponential_moments.hpp"

#include "base/numeric/quadrature.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "verifier/steering/gauss_rule.hpp"

namespace cutdensity {
namespace {

/// The integral of t^j e^(-at) by its alternating series, within 1e-60 for a up to 40.
Exact moment_by_series(std::size_t j, const Exact& a) {
  Exact sum;
  Exact term = 1;
  for (std::size_t n = 0; n < 250; term *= -a / ++n) sum += term / (n + j + 1);
  return sum;
}

}  // namespace

TEST_CASE("Exponential moments hold the series' value, also as a goes to 0") {
  for (const Exact& a : {Exact(), power_of_ten(-12), Exact(1, 1000), Exact(1, 2), Exact(11, 6), Exact(7), Exact(40)}) {
    const std::array<Interval, 4> moments = exponential_moments(a.interval());
    for (std::size_t j = 0; j < 4; ++j) {
      const Exact reference = moment_by_series(j, a);
      CHECK(holds(moments[j], reference));
      CHECK(moments[j].radius() < 1e-12);
      std::vector<Exact> power(j + 1);
      power[j] = 1;
      const Enclosure fine = integral_against_exponential(Polynomial(power), a);
      CHECK(abs(fine.lower - reference) + abs(fine.upper - reference) < power_of_ten(-55));
    }
  }
}

TEST_CASE("Powers are enclosed from both sides") {
  const Enclosure root = unit_power(Exact(1, 2), Exact(3, 2), 200);
  CHECK(root.lower.pow(2) < Exact(1, 8));
  CHECK(root.upper.pow(2) > Exact(1, 8));
  CHECK(root.upper - root.lower < power_of_ten(-55));
  CHECK(holds(unit_power(Interval(0.5), Interval(1.5)), Exact::sqrt(Exact(1, 8))));
}

TEST_CASE("A quadrature rule is within its proved error") {
  for (std::size_t nodes = 1; nodes <= 8; ++nodes) {
    const Quadrature rule = gauss_rule(nodes);
    Exact sum;
    for (std::size_t i = 0; i < nodes; ++i)
      sum += exactly(rule.weights[i]) * exp_minus(3 * exactly(rule.nodes[i]), 200).lower;
    const double error = quadrature_error(rule, 3, SIZE_MAX);
    CHECK(abs(sum - moment_by_series(0, 3)) <= exactly(error));
    if (nodes == 8) CHECK(error < 1e-10);
  }
}

}  // namespace cutdensity
