#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "densities/mixture.hpp"

namespace cutdensity {

/// A mixture and a claim that `verify` has certified for it.
struct ProvedMixture {
  Mixture mixture;
  Exact claim;
  Terminals terminals;
};

enum class Family { general, paper };

struct OptimizeOptions {
  Family family = Family::general;
  std::vector<SchemeType> types;  ///< Empty for all that the family has.
  Terminals terminals;
  std::optional<Mixture> start;  ///< Continue from this one.
  std::optional<Exact> b;        ///< Paper family: the range of the uniform thresholds. Searched if missing.
  std::uint64_t seed = 1;
  int digits = 6;  ///< Decimal places of the densities.
  // The general family only:
  std::size_t cells = 0;         ///< Densities are linear on this many equal cells. 0 chooses by the time allowed.
  std::size_t most_others = 3;   ///< For any number of terminals, alpha is at least 1 / (most_others + 1).
  std::size_t most_schemes = 0;  ///< 0 for no limit.
  /// With a number of rounds the search is repeatable. With 0 it paces itself by the deadline, or takes a minute.
  std::size_t rounds = 0;
  /// Called with each mixture whose claim is lower than all before.
  std::function<void(const ProvedMixture&)> on_improvement;
  /// The stages and the ranks of each scheme that has them, up to 16. 0 takes those of the start, and at least 4 and 2.
  std::size_t stages = 0;
  std::size_t ranks = 0;
  /// Its schemes join the start with a little weight. The search keeps the formulas of both, and moves their curves.
  std::optional<Mixture> additions = {};
};

/// Searches for a mixture with a low ratio. Returns the best one that was proved before the work ended or was stopped.
/// Throws InputError for options that contradict each other.
std::optional<ProvedMixture> optimize(const OptimizeOptions& given_options, const Control& control = {});

/// Whether `verify` certifies the claim. It shows no progress.
bool proves(const Mixture& mixture, const Exact& claim, Terminals terminals, Control control = {});

/// Finds the lowest claim with this many decimal places that the verifier proves, give or take the last place.
/// Nothing if it was stopped, or the density is unbounded.
std::optional<ProvedMixture> certify(const Mixture& mixture, Terminals terminals, int places = 6,
                                     const Control& control = {});

}  // namespace cutdensity
