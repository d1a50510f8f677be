#pragma once

#include "densities/case_bounds.hpp"

namespace cutdensity {

// Each function returns a proved d >= 0 such that the second derivative is at least -d on the range.
// For A(u1) + B(u2) + C(u1 + u2), the d of the discretization lemma is max(d_A, d_B) + d_C.

double curvature_of(const Polynomial& p, double from, double to);

/// For the term C of a case, on a range inside [0, 1].
double curvature_of_sum_term(const CaseBound& formula, double from, double to);

}  // namespace cutdensity
