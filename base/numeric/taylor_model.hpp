#pragma once

#include <vector>

#include "base/numeric/conditions.hpp"

namespace cutdensity {

/// A polynomial on the cube [-1, 1]^n that is within `error` of some function. Every operation keeps that
/// true, its own rounding included. The norm, the sum of the absolute coefficients, bounds the polynomial.
struct TaylorModel {
  const Monomials* basis = nullptr;
  std::vector<double> coefficients;
  double error = 0;

  /// Not rounded outward.
  [[nodiscard]] double norm() const;
  /// The polynomial's value, not rounded outward. `scratch` saves an allocation.
  double approximate(const PerVariable& t, std::vector<double>& scratch) const;

  /// Adds value * t_variable^power.
  void add(std::size_t variable, std::size_t power, const Interval& value);

  /// Replaces a variable t by centre + radius * t. Needs |centre| + radius <= 1, the radius a power of two,
  /// and `norm_bound` at least the norm. The norm does not grow.
  void zoom(std::size_t variable, double centre, double radius, double norm_bound);

  /// Adds (factors . t) times a function that is 0 at the points of interest.
  void add_zero(const AffineModel& zero, const PerVariable& factors);
};

}  // namespace cutdensity
