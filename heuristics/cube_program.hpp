#pragma once

#include "numeric/taylor_model.hpp"

namespace cutdensity {

/// Conditions g(t) >= 0, each with g affine.
struct Conditions {
  static constexpr std::size_t kMost = kMaxVariables + 2;
  std::array<Affine, kMost> rows;
  std::size_t count = 0;

  void add(const Affine& row) { rows.at(count++) = row; }
};

struct CubeSolution {
  bool feasible = true;
  PerVariable point = {};
  std::array<double, Conditions::kMost> multipliers = {};  ///< Never negative.
};

/// Maximizes objective . t over the part of [-1, 1]^variables that meets the conditions, by the dual simplex
/// method. If there is no such part, the multipliers are huge. The answer is not trusted: any multipliers give a
/// sound bound. It runs millions of times on a handful of rows, where a general solver's set-up would dominate.
CubeSolution solve_on_cube(const PerVariable& objective, std::size_t variables, const Conditions& conditions);

}  // namespace cutdensity
