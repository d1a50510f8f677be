#pragma once

#include "tools/explanation/edge_measure.hpp"

namespace cutdensity {

/// Looks for a measure under which each of the mixture's schemes, and each single threshold, is dear. `hints` are
/// places where the mixture is high. Nothing here is trusted. A stop gives the best measure so far.
std::vector<WeightedSegment> find_measure(const Mixture& mixture, Terminals terminals,
                                          const std::vector<std::vector<double>>& hints, const Control& control);

}  // namespace cutdensity
