#pragma once

#include "base/numeric/quadrature.hpp"

namespace cutdensity {

/// Close to Gauss and Legendre's rule. No proof depends on how close: quadrature_error measures the rule as it is.
Quadrature gauss_rule(std::size_t count);

}  // namespace cutdensity
