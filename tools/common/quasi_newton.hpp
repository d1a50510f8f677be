#pragma once

#include <functional>
#include <vector>

#include "base/support/control.hpp"

namespace cutdensity {

/// Returns a function's value at the first argument, and sets the second to its gradient.
using Objective = std::function<double(const std::vector<double>&, std::vector<double>&)>;

/// Lowers the function from x by limited-memory BFGS. `scale` guesses the diagonal of the inverse Hessian.
void descend(const Objective& objective, std::vector<double>& x, const std::vector<double>& scale, int steps,
             const Control& control);

}  // namespace cutdensity
