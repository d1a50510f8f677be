#include "base/numeric/conditions.hpp"

namespace cutdensity {

double Affine::variation() const {
  double sum = 0;
  for (const double part : slope) sum += std::abs(part);
  return sum;
}

AffineModel::AffineModel(const Interval& constant, std::span<const Interval> slopes)
    : value{constant.midpoint()}, error(constant.radius()) {
  for (std::size_t l = 0; l < slopes.size(); ++l) {
    value.slope[l] = slopes[l].midpoint();
    error += slopes[l].radius();
  }
  error = inflate(error);
}

AffineModel AffineModel::negated() const {
  AffineModel opposite = *this;
  opposite.value.constant = -value.constant;
  for (double& slope : opposite.value.slope) slope = -slope;
  return opposite;
}

std::optional<Elimination> Elimination::from(const AffineModel& zero) {
  const PerVariable& slopes = zero.value.slope;
  Elimination result = {0, {}, 0};
  for (std::size_t l = 1; l < kMaxVariables; ++l) {
    if (std::abs(slopes[l]) > std::abs(slopes[result.variable])) result.variable = l;
  }
  const double pivot = -slopes[result.variable];
  if (!(std::abs(pivot) > 16 * zero.error)) return std::nullopt;
  result.value.constant = zero.value.constant / pivot;
  for (std::size_t l = 0; l + 1 < kMaxVariables; ++l) result.value.slope[l] = slopes[result.old_number(l)] / pivot;
  // Each coefficient is one quotient: 1 rounding.
  result.slack =
      inflate(zero.error / std::abs(pivot) + kRoundoff * (std::abs(result.value.constant) + result.value.variation()));
  return result;
}

bool Conditions::simplify() {
  for (std::size_t r = count; r-- > 0;) {
    const double reach = rows[r].variation();
    if (rows[r].constant < -inflate(reach)) return false;
    if (rows[r].constant >= reach) rows[r] = rows[--count];
  }
  return true;
}

void Conditions::zoom(std::size_t variable, double centre, double radius) {
  for (Affine& row : std::span(rows.data(), count)) {
    if (row.slope[variable] == 0) continue;
    row.constant = step_up(row.constant + step_up(row.slope[variable] * centre));
    row.slope[variable] *= radius;
  }
}

void Conditions::eliminate(const Elimination& elimination) {
  for (const double face : {-1.0, 1.0}) {
    Affine inside = {1, {}};
    inside.slope[elimination.variable] = face;
    add(inside);
  }
  const Affine& value = elimination.value;
  for (Affine& row : std::span(rows.data(), count)) {
    const Affine old = row;
    const double factor = old.slope[elimination.variable];
    row.slope.back() = 0;
    for (std::size_t l = 0; l + 1 < kMaxVariables; ++l)
      row.slope[l] = old.slope[elimination.old_number(l)] + factor * value.slope[l];
    // Each coefficient is a product and a sum: 2 roundings.
    const double size =
        std::abs(old.constant) + old.variation() + std::abs(factor) * (std::abs(value.constant) + value.variation());
    row.constant = step_up(old.constant + factor * value.constant +
                           inflate(std::abs(factor) * elimination.slack + 2 * kRoundoff * size));
  }
}

}  // namespace cutdensity
