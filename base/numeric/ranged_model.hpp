// Arithmetic on single Taylor models. The lanes do the same for eight at once, but only in the shapes that the built-in
// schemes need.
#pragma once

#include "base/numeric/stadium.hpp"
#include "base/numeric/taylor_model.hpp"

namespace cutdensity {

/// A Taylor model of a function, and an interval that holds it too. Both need hold only at the points of interest.
class RangedModel {
 public:
  RangedModel(const Monomials& basis, const Interval& constant);
  /// Each of the two narrows the other where it can.
  RangedModel(TaylorModel model, const Interval& range);

  [[nodiscard]] const TaylorModel& model() const { return model_; }
  [[nodiscard]] const Interval& range() const { return range_; }

  friend RangedModel operator+(const RangedModel& a, const RangedModel& b);
  friend RangedModel operator+(RangedModel a, const Interval& b);
  friend RangedModel operator*(const RangedModel& a, const RangedModel& b);
  friend RangedModel scaled(const Coefficient& factor, const RangedModel& x);
  friend RangedModel inverse(const RangedModel& x);
  friend RangedModel exp(const RangedModel& x);

 private:
  template <class Series>
  [[nodiscard]] RangedModel composed(const Series& series, const Interval& range) const;

  TaylorModel model_;
  Interval range_;
  double norm_ = 0;  ///< At least that of the model.
};

}  // namespace cutdensity
