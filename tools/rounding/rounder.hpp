#pragma once

#include "densities/mixture.hpp"
#include "tools/rounding/algorithms.hpp"

namespace cutdensity {

/// A mixture as a randomized algorithm.
class Rounder {
 public:
  explicit Rounder(const Mixture& mixture);

  /// Draws a scheme by its weight and runs it. Assumes that it can finish; a stop throws Interrupted.
  Labels round(const Embedding& points, Random& random, const Control& control = {}) const;

 private:
  struct Choice {
    Labels (*algorithm)(const RoundingRun&);
    double weight_through;
    std::vector<PartSampler> parts;
  };
  std::vector<Choice> choices_;
};

}  // namespace cutdensity
