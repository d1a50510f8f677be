// The schemes as the randomized algorithms that they are, one file a family. They use none of the formulas for their
// densities.
#pragma once

#include <cstdint>
#include <vector>

#include "tools/rounding/threshold_sampler.hpp"

namespace cutdensity {

/// Points of the simplex with one coordinate for each terminal.
struct Embedding {
  std::size_t terminals = 0;
  std::vector<double> coordinates;  ///< Point after point.

  [[nodiscard]] std::size_t size() const { return coordinates.size() / terminals; }
  [[nodiscard]] double at(std::size_t point, std::size_t terminal) const {
    return coordinates[point * terminals + terminal];
  }
};

/// A terminal for each point.
using Labels = std::vector<std::uint32_t>;

/// A part of a scheme, ready to draw from.
struct PartSampler {
  double amount;
  ThresholdSampler threshold;
  std::size_t place;
};

/// One run of one scheme.
struct RoundingRun {
  const std::vector<PartSampler>& parts;
  const Embedding& points;
  Random& random;
  const Control& control;

  /// All terminals, in random order.
  [[nodiscard]] Labels shuffled() const;
  /// The terminals of `order` take, in turn, the points at or above their thresholds, which are listed by terminal.
  /// The last one takes what is left.
  [[nodiscard]] Labels take_turns(const Labels& order, const std::vector<double>& thresholds) const;
};

Labels run_exponential_clocks(const RoundingRun& run);
Labels run_single_threshold(const RoundingRun& run);
Labels run_descending_thresholds(const RoundingRun& run);
Labels run_independent_thresholds(const RoundingRun& run);
/// With one stage it is plain Kleinberg-Tardos rounding.
Labels run_staged_kleinberg_tardos(const RoundingRun& run);
Labels run_ranked_thresholds(const RoundingRun& run);
/// With one turn for each place it is positional thresholds.
Labels run_turn_sequence(const RoundingRun& run);

}  // namespace cutdensity
