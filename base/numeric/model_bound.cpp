#include "base/numeric/model_bound.hpp"

namespace cutdensity {

ModelBound::ModelBound(const TaylorModel& model, const Conditions& conditions, const Multipliers& multipliers) {
  const Monomials& basis = *model.basis;
  const double* c = model.coefficients.data();
  PerVariable spread = {};
  const PerVariable* share = basis.share.data();
  for (std::size_t i = basis.start[2], size = basis.size(); i < size; ++i) {
    const double size_of_term = std::abs(c[i]);
    for (std::size_t l = 0; l < kMaxVariables; ++l) spread[l] += size_of_term * share[i][l];
  }
  double varying = 0;
  for (std::size_t l = 0; l < basis.variables; ++l) {
    const double square = c[basis.raised[l][2][0]];
    slope_[l] = c[1 + l];
    bend_[l] = square + inflate(spread[l]);
    nonlinearity_[l] = std::abs(square) + spread[l];
    varying += std::abs(slope_[l]) + nonlinearity_[l];
  }
  norm_ = inflate(std::abs(c[0]) + varying);

  double rise = 0;
  for (std::size_t r = 0; r < conditions.count; ++r) {
    const double multiplier = multipliers[r];
    if (!(multiplier > 0)) continue;
    const Affine& row = conditions.rows[r];
    rise += multiplier * row.constant;
    for (std::size_t l = 0; l < kMaxVariables; ++l) slope_[l] += multiplier * row.slope[l];
    varying += multiplier * (std::abs(row.constant) + row.variation());
  }
  for (std::size_t l = 0; l < basis.variables; ++l) {
    const double slope = std::abs(slope_[l]);
    top_[l] = slope < -2 * bend_[l] ? slope * (slope / (-4 * bend_[l])) : slope + bend_[l];
    rise += top_[l];
  }
  // A parabola's top moves no faster than its slope or bend. A term meets 1 product and up to 12 sums with the
  // conditions, 3 roundings in a top, 10 sums over the variables, and 4 roundings in upper_away_from_face: 30 in all.
  // There a top is taken away and another added, which doubles that. `varying` bounds the absolute terms.
  const double upper = step_up(c[0] + step_up(rise + inflate(model.error + 64 * kRoundoff * varying)));
  if (!std::isnan(upper)) upper_ = upper;
}

double ModelBound::upper_away_from_face(std::size_t variable, double distance) const {
  const double top_there = std::abs(slope_[variable]) * (1 - distance) + std::max(bend_[variable], 0.0);
  const double upper = step_up(upper_ + (top_there - top_[variable]));
  return upper < upper_ ? upper : upper_;  // A NaN gives the bound on the whole cube.
}

}  // namespace cutdensity
