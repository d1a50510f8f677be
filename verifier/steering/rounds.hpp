// Drives the rounds of a branch and bound: how large they are, what they aim at, and when they end.
#pragma once

#include "verifier/adaptive/adaptive_method.hpp"

namespace cutdensity {

/// The goal in floating point.
SearchOrders orders_for(const Goal& goal);

/// Makes the attempts of plans.hpp in turn, until the goal is met.
void make_attempts(AdaptiveProof& proof);

/// What a sweep over all regions has seen. It proves nothing.
struct HighPlaces {
  std::vector<Candidate> places;  ///< A near-maximum of each region where the density exceeds the level, highest first.
  std::size_t models = 0;         ///< A measure of the work.
};

/// It ends early at a stop, or after `most_models` models.
HighPlaces find_high_places(BatchWorker& worker, double level, std::size_t most_models = SIZE_MAX);

}  // namespace cutdensity
