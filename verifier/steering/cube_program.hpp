#pragma once

#include "base/numeric/conditions.hpp"

namespace cutdensity {

struct CubeSolution {
  bool feasible = true;
  PerVariable point = {};
  Multipliers multipliers = {};  ///< Never negative.
};

/// Maximizes objective . t over the part of [-1, 1]^variables that meets the conditions, by the dual simplex
/// method. If there is no such part, the multipliers are huge. The answer is not trusted: any multipliers give a
/// sound bound. It runs millions of times on a handful of rows, where a general solver's set-up would dominate.
CubeSolution solve_on_cube(const PerVariable& objective, std::size_t variables, const Conditions& conditions);

}  // namespace cutdensity
