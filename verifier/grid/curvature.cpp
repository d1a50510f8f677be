#include "verifier/grid/curvature.hpp"

#include "base/numeric/exponential_moments.hpp"

namespace cutdensity {

double curvature_of(const Polynomial& p, double from, double to) {
  if (p.size() <= 2) return 0;
  const Polynomial second = centred(p.derivative().derivative(), Exact::from_double(from), Exact::from_double(to));
  return larger_bound(0, -range_of(enclose(second), {-1, 1}, 16).lower());
}

// With a = (1 - s)/b, d/ds M_j(a) = M_(j+1)(a) / b. The factor m of M_1 is linear, so
// C'' = sum'' + (moment0 M_2 + m M_3) / b^2 + 2 m' M_2 / b.
double curvature_of_sum_term(const CaseBound& formula, double from, double to) {
  const SeparableBound& bound = formula.bound;
  const double algebraic = curvature_of(bound.sum, from, to);
  if (bound.moment0.is_zero() && bound.moment1.is_zero()) return algebraic;

  constexpr int kParts = 256;
  const Interval rate = (1 / formula.b).interval();
  const Interval moment0 = bound.moment0.interval();
  const IntervalPolynomial m = enclose(bound.moment1);
  const Interval step = (Interval(to) - from) / kParts;
  double worst = 0;
  for (int part = 0; part < kParts; ++part) {
    const Interval s = from + step * Interval(part, part + 1);
    const std::array<Interval, 4> moments = exponential_moments((1.0 - s) * rate);
    const Interval second = ((moment0 * moments[2] + m(s) * moments[3]) * rate + 2.0 * m[1] * moments[2]) * rate;
    worst = larger_bound(worst, -second.lower());
  }
  return step_up(algebraic + worst);
}

}  // namespace cutdensity
