#pragma once

#include "base/numeric/quadrature.hpp"

namespace cutdensity {

/// Close to Gauss and Legendre's rule. No proof depends on how close: quadrature_error measures the rule as it is.
Quadrature gauss_rule(std::size_t count);

/// The shortest such rule, within a limit, whose quadrature_error is at the level of rounding.
Quadrature gauss_rule_for(double growth, std::size_t degree);

}  // namespace cutdensity
