// The built-in schemes, written as terms. The counting method then needs no code for any one type.
#pragma once

#include "densities/formula/term.hpp"
#include "densities/mixture.hpp"

namespace cutdensity {

// Curve number i is the density of part i. For any number of terminals, the subtracted terms are left out, which gives
// an upper bound: Lemma (reduction).
Term exponential_clocks_term(const Scheme& scheme, Terminals terminals);
Term single_threshold_term(const Scheme& scheme, Terminals terminals);
Term descending_thresholds_term(const Scheme& scheme, Terminals terminals);
Term ranked_thresholds_term(const Scheme& scheme, Terminals terminals);
Term staged_kleinberg_tardos_term(const Scheme& scheme, Terminals terminals);
/// Throws InputError if too many of the places differ.
Term turn_sequence_term(const Scheme& scheme, Terminals terminals);
Term formula_term(const Scheme& scheme, Terminals terminals);

}  // namespace cutdensity
