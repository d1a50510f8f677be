#pragma once

#include "base/numeric/quadratic_maximum.hpp"
#include "densities/case_bounds.hpp"
#include "verifier/workplace.hpp"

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

/// Has the steering look for a witness next to (u1, u2) in the patch. The other terminals get what makes the case's
/// formula tight, as far as anything does: all the rest in one coordinate, or the rest spread evenly.
inline void seek_witness_in(const Patch& patch, const CaseBound& formula, const PaperMixture& mixture,
                            const PlanePoint& at, int digits, const Steering& steering, Witnesses& witnesses) {
  const Piece& first = mixture.phi[patch.first];
  const Piece& second = mixture.phi[patch.second];
  SmoothSet set = {.lower = {first.from, second.from}, .upper = {first.to, second.to}, .ascending = {0, 1}};
  std::vector<Exact> target = {at.x, at.y};
  if (formula.position.other_large) {
    set.lower.push_back(mixture.b);
    set.upper.emplace_back(1);
    set.sum_is_reached = true;
    target.push_back(1 - at.x - at.y);
  }
  steering.seek_witness(set, target, digits, witnesses);
}

}  // namespace cutdensity
