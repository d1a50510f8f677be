#pragma once

#include <optional>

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

/// Where some function is 0, one variable is within `slack` of an affine function of the others, numbered anew.
struct Elimination {
  std::size_t variable = kMaxVariables;
  Affine value;
  double slack = 0;

  /// Solves for the variable with the steepest slope, unless even that is lost in the error.
  static std::optional<Elimination> from(const AffineModel& zero);
  /// The old number of a variable that remains.
  [[nodiscard]] std::size_t old_number(std::size_t l) const { return l < variable ? l : l + 1; }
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
  /// Replaces a variable by its value, and adds the conditions that this lies in [-1, 1].
  void eliminate(const Elimination& elimination);
};

/// One for each condition.
using Multipliers = std::array<double, Conditions::kMost>;

}  // namespace cutdensity
