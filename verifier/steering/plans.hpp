// Which reductions to try, and in which order.
#pragma once

#include "verifier/steering_interface.hpp"

namespace cutdensity {

/// Whether small coordinates count in this part of a scheme, through its F.
bool merges_rest(const Scheme& scheme, std::size_t part);

/// The largest alpha such that every F is linear on [0, alpha], among the schemes in which small coordinates count.
Exact linear_range(const Mixture& mixture);

/// The number itself if a reduction can keep all its coordinates, and otherwise any number.
inline Terminals enumerable_or_any(Terminals terminals) {
  return terminals.count() <= static_cast<std::int64_t>(kMaxVariables) ? terminals : Terminals();
}

struct Attempt {
  Plan plan;
  bool is_tight = true;      ///< Whether its supremum is the one asked for, and not just above it.
  bool is_shortcut = false;  ///< A later one is at least as good, so it is dropped once it cannot prove the claim.
  std::size_t most_models = SIZE_MAX;
  /// If set, it is an attempt of the counting method instead, with at most this much work.
  std::optional<double> counting_work = {};
};

/// Cheap ones come first.
std::vector<Attempt> attempts_for(const Mixture& mixture, const Goal& goal);

/// The tightest plan of moderate cost.
Plan best_plan(const Mixture& mixture, Terminals terminals);

}  // namespace cutdensity
