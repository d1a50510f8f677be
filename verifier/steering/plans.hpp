// Which reductions to try, and in which order. Nothing here is trusted.
#pragma once

#include "verifier/steering/box_search.hpp"
#include "verifier/steering/witness.hpp"

namespace cutdensity {

struct Attempt {
  Plan plan;
  bool is_tight = true;      ///< Whether its supremum is the one asked for, and not just above it.
  bool is_shortcut = false;  ///< A later one is at least as good, so it is dropped once it cannot prove the claim.
  std::size_t most_models = SIZE_MAX;
};

/// Cheap ones come first.
std::vector<Attempt> attempts_for(const Mixture& mixture, const Goal& goal);

/// The tightest plan of moderate cost.
Plan best_plan(const Mixture& mixture, Terminals terminals);

Aim aim_for(const Goal& goal);

/// Offers true values of the density next to the candidate.
void confirm(const Candidate& candidate, const Reduction& reduction, const Goal& goal, const WitnessMaker& maker,
             Findings& findings);

}  // namespace cutdensity
