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

}  // namespace cutdensity
