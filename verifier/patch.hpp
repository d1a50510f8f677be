#pragma once

#include "densities/case_bounds.hpp"
#include "verifier/steering/witness.hpp"

namespace cutdensity {

/// The points of a case with u1 in one piece of phi and u2 in another. The case's formula is smooth there.
struct Patch {
  std::size_t first = 0;
  std::size_t second = 0;
};

/// Whether the patch has an inside. The closures of those that do cover the case.
inline bool has_inside(const Patch& patch, const CaseBound& formula, const PaperMixture& mixture) {
  const Piece& first = mixture.phi[patch.first];
  const Piece& second = mixture.phi[patch.second];
  return patch.first <= patch.second && formula.admits(0, first) && formula.admits(1, second) &&
         first.from + second.from < formula.sum_limit;
}

/// A witness next to (u1, u2) in the patch. The other terminals get what makes the case's formula tight,
/// as far as anything does: all the rest in one coordinate, or the rest spread evenly.
inline Witness witness_in(const Patch& patch, const CaseBound& formula, const PaperMixture& mixture,
                          const WitnessMaker& maker, const Exact& u1, const Exact& u2, int digits) {
  const Piece& first = mixture.phi[patch.first];
  const Piece& second = mixture.phi[patch.second];
  if (!formula.position.other_large)
    return maker.near({{first.from, second.from}, {first.to, second.to}, {0, 1}}, {u1, u2}, digits);
  return maker.near({{first.from, second.from, mixture.b}, {first.to, second.to, 1}, {0, 1}, 1, true},
                    {u1, u2, 1 - u1 - u2}, digits);
}

}  // namespace cutdensity
