#pragma once

#include "base/numeric/taylor_model.hpp"

namespace cutdensity {

/// Bounds a Taylor model from above on the part of its cube that meets some conditions.
///
/// Adding multiples of the conditions can only raise the polynomial there. Each mixed or higher monomial is at
/// most a mean of squares t_l^2. That leaves one parabola slope * t + bend * t^2 for each variable.
class ModelBound {
 public:
  /// It is right for any multipliers.
  ModelBound(const TaylorModel& model, const Conditions& conditions, const Multipliers& multipliers);

  /// Infinite rather than NaN.
  [[nodiscard]] double upper() const { return upper_; }
  /// At least the model's norm.
  [[nodiscard]] double norm() const { return norm_; }
  /// How much of the nonlinear part is due to a variable.
  [[nodiscard]] double nonlinearity(std::size_t variable) const { return nonlinearity_[variable]; }
  /// 1 or -1: the face of the cube toward which the bound rises.
  [[nodiscard]] double rising_face(std::size_t variable) const { return slope_[variable] >= 0 ? 1 : -1; }
  /// An upper bound on the points at least `distance` from that face, for a distance of at most 2.
  [[nodiscard]] double upper_away_from_face(std::size_t variable, double distance) const;

 private:
  PerVariable slope_ = {};
  PerVariable bend_ = {};
  PerVariable top_ = {};
  PerVariable nonlinearity_ = {};
  double norm_ = 0;
  double upper_ = kInfinity;
};

}  // namespace cutdensity
