// The edge distributions of Sharma and Vondrak's appendices, as data.
#pragma once

#include "tools/paper/edge_distribution.hpp"

namespace cutdensity {

/// Against clocks and a single threshold: the sets A and B. The set C has no mass in the limit.
inline EdgeDistribution first_tight_example(const Exact& b) {
  const EdgeDistribution half = {{{{3 * b, 0}, {1, 0}, 1, 1, (1 - 3 * b) / (1 - b)},  // A
                                  {{3 * b, 0}, {b, b}, 1, 1, 2 * b / (1 - b)}},       // B
                                 {}};
  return half.symmetrized();
}

/// Against clocks and any pair of thresholds. Each mass is that of a region and its mirror image together.
inline EdgeDistribution second_tight_example(const Exact& b, const Exact& alpha, const Exact& gamma) {
  const EdgeDistribution half = {{{{1 - b, b}, {1, 0}, 0, 1, b / (1 - b) * alpha / 2},            // C
                                  {{b, 0}, {1 - b, b}, 1, 0, (1 - 2 * b) / (1 - b) * alpha / 2},  // D
                                  {{b, 0}, {1, 0}, 1, 1, 2 * gamma}},                             // E
                                 {{{{0, 0}, {b, 0}, {b, b}, {0, b}}, alpha},                      // A
                                  {{{b, 0}, {1, 0}, {1 - b, b}}, alpha / 2}}};                    // B
  return half.symmetrized();
}

}  // namespace cutdensity
