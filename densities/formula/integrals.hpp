// Replaces the integrals of a term by quadrature rules, with a proved error.
#pragma once

#include "densities/formula/program.hpp"
#include "densities/mixture.hpp"

namespace cutdensity {

/// A term without integrals that holds the given one at every point of the scene: Lemma (analytic quadrature). It aims
/// at this error in each integral. Where it can prove none, the term is unbounded.
Term without_integrals(const Term& term, const Scene<Stadium>& scene, double accuracy);

/// The same for the whole simplex, with the curves of these parts.
Term without_integrals(const Term& term, const std::vector<Part>& parts, Terminals terminals, double accuracy);

}  // namespace cutdensity
