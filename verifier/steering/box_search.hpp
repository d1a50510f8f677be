// Chooses the steps of a Cover. Nothing here is trusted: it affects only the time and the width.
#pragma once

#include "verifier/adaptive/cover.hpp"

namespace cutdensity {

/// A place where the density seems to reach `value`.
struct Candidate {
  double value = -kInfinity;
  Region region;
  PerVariable at = {};  ///< In the cells' coordinates.
};

/// Decides which bounds are low enough.
struct Aim {
  std::optional<double> claim;
  std::optional<double> tolerance;
  double slack = 0;             ///< Widths below this are of no use.
  double reached = -kInfinity;  ///< So are bounds below this.

  /// The height below which a box needs no more work, given the highest candidate.
  [[nodiscard]] double threshold(double best) const;
};

struct SearchReport {
  Candidate best;
  std::size_t models = 0;
  std::size_t nodes = 0;
};

/// Works on the cover's tasks, with at most `most_models` models. `best` is the highest candidate known elsewhere.
///
/// A model costs far more than a look at its polynomial, so each is used for as long as it helps: the search
/// branches on the polynomial alone, and what the model's error leaves undecided becomes a new, smaller box.
SearchReport search_boxes(Cover& cover, const Reduction& reduction, const Aim& aim, double best,
                          std::size_t most_models);

/// The candidate's coordinates, without the lump.
std::vector<double> coordinates_of(const Candidate& candidate, const Reduction& reduction);

}  // namespace cutdensity
