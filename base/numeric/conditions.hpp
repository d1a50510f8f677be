#pragma once

#include "base/numeric/interval.hpp"
#include "base/numeric/monomials.hpp"

namespace cutdensity {

/// constant + slope . t
struct Affine {
  double constant = 0;
  PerVariable slope = {};

  /// The sum of the absolute slopes, not rounded outward.
  [[nodiscard]] double variation() const;
};

/// An affine function that is within `error` of a true one, on the cube [-1, 1]^n.
struct AffineModel {
  Affine value;
  double error = 0;

  AffineModel() = default;
  AffineModel(const Interval& constant, std::span<const Interval> slopes);
  [[nodiscard]] AffineModel negated() const;
};

/// Conditions g(t) >= 0, each with g affine. Rounding only ever relaxes one.
struct Conditions {
  static constexpr std::size_t kMost = kMaxVariables + 2;
  std::array<Affine, kMost> rows;
  std::size_t count = 0;

  void add(const Affine& row) { rows.at(count++) = row; }
  void add(const AffineModel& row) { add(Affine{step_up(row.value.constant + row.error), row.value.slope}); }
  /// Drops the conditions that hold on the whole cube. Returns false if one is proved to hold nowhere.
  bool simplify();
  /// Replaces a variable t by centre + radius * t, the radius a power of two.
  void zoom(std::size_t variable, double centre, double radius);
};

/// One for each condition.
using Multipliers = std::array<double, Conditions::kMost>;

}  // namespace cutdensity
