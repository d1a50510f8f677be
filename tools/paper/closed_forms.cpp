#include "tools/paper/closed_forms.hpp"

namespace cutdensity {
namespace {

/// The parameters relative to the clocks' weight, with powers of b taken out.
struct Proportions {
  Exact low_slope;
  Exact descending;  ///< Over b^2.
  Exact offset;      ///< Over b.
};

/// The b in (0, 1) where a linear function over a concave quadratic one is least.
Exact least_quotient(const Polynomial& above, const Polynomial& below) {
  const Polynomial slope = above.derivative() * below - above * below.derivative();
  Exact b = (Exact::sqrt(slope[1] * slope[1] - 4 * slope[2] * slope[0]) - slope[1]) / (2 * slope[2]);
  if (slope(0) >= 0 || slope(1) <= 0 || !slope(b).is_zero()) throw std::logic_error("the ratio has no minimum");
  return b;
}

ClosedForm best_with(const Proportions& shape) {
  const Polynomial b = {0, 1};
  const Polynomial one = {1};
  const Polynomial single =
      shape.low_slope / 2 * (b * b) + Exact(1, 2) * (one - b * b) + shape.offset * (b * (one - b));
  const Polynomial mass = one + single + shape.descending * (b * b);
  const Polynomial flat_bound = {2, shape.offset};
  const Exact best = least_quotient(flat_bound, mass);
  const Exact clocks = 1 / mass(best);
  return {best,
          clocks,
          clocks * shape.descending * best * best,
          clocks * shape.low_slope,
          clocks * shape.offset * best,
          clocks * flat_bound(best)};
}

/// Where u1 <= b < u2, the slope in u1 is -1 + low_slope / 2 + descending. It must vanish.
Exact flat_low_slope(const Exact& descending) { return 2 * (1 - descending); }

}  // namespace

std::vector<Piece> ClosedForm::weighted_density() const { return {{0, b, {0, low_slope}}, {b, 1, {offset, clocks}}}; }

Exact ClosedForm::single() const {
  Exact mass;
  for (const Piece& piece : weighted_density()) mass += piece.polynomial.integral(piece.from, piece.to);
  return mass;
}

Mixture ClosedForm::mixture() const {
  return Mixture({{SchemeType::exponential_clocks, clocks, {}},
                  {SchemeType::single_threshold, single(), ThresholdDensity::from_pieces(weighted_density(), single())},
                  {SchemeType::descending_thresholds, descending, ThresholdDensity::uniform(0, b)}});
}

// The density is continuous at b.
ClosedForm derive_two_schemes() {
  const Exact low_slope = flat_low_slope(0);
  return best_with({low_slope, 0, low_slope - 1});
}

// Where u2 <= b, the slope in u2 must vanish too, and the bound there, 2 + 2 descending b, must equal that beyond.
ClosedForm derive_three_schemes() {
  const auto slope_in_u2 = [](const Exact& descending) { return flat_low_slope(descending) - descending - 1; };
  const Exact descending = slope_in_u2(0) / (slope_in_u2(0) - slope_in_u2(1));
  return best_with({flat_low_slope(descending), descending, 2 * descending});
}

}  // namespace cutdensity
