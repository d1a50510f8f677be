#pragma once

#include "tools/common/random.hpp"
#include "tools/optimizer/design.hpp"

namespace cutdensity::search {

/// What the verifier saw of a mixture. Sampling misses narrow maxima; it does not.
struct Survey {
  std::vector<Probe> high;  ///< The high places that it met, highest first.
  double highest = 0;       ///< The height of the first, or the level if there is none.
  bool complete = false;
  std::size_t models = 0;  ///< A measure of the work.
};

/// Finds a near-maximum in every region where the density exceeds `level`.
Survey survey(const Space& space, const Mixture& mixture, double level, const Control& control);

/// A few corners of every region, or of a sample of them.
std::vector<Probe> starting_probes(const Space& space, Random& random);

}  // namespace cutdensity::search
