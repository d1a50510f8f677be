#pragma once

#include "densities/edge_point.hpp"

namespace cutdensity {

/// Encloses the true cut density of the mixture at a point. Every lower bound of the verifier comes from here.
/// Throws InputError if the point is off the simplex, or a scheme has no density there.
Enclosure cut_density(const Mixture& mixture, const EdgePoint& point);
/// The same, but quick for a point with very many coordinates, at the cost of all but about 16 digits.
Enclosure quick_cut_density(const Mixture& mixture, const EdgePoint& point);

// The closed form of each scheme, at weight 1. They assume a valid point.
Exact exponential_clocks_density(const EdgePoint& point);
Enclosure single_threshold_density(const ThresholdDensity& density, const EdgePoint& point);
Enclosure descending_thresholds_density(const ThresholdDensity& density, const EdgePoint& point);
Enclosure independent_thresholds_density(const ThresholdDensity& density, const EdgePoint& point);
Exact kleinberg_tardos_density(const ThresholdDensity& density, const EdgePoint& point);
Enclosure staged_kleinberg_tardos_density(const Scheme& scheme, const EdgePoint& point);
Enclosure ranked_thresholds_density(const Scheme& scheme, const EdgePoint& point);
Enclosure turn_sequence_density(const Scheme& scheme, const EdgePoint& point);
/// By the scheme's term, whose curves must have pieces. It is good to about 1e-16 where the term has an integral.
/// Throws InputError where a formula has no value.
Enclosure term_density(const Scheme& scheme, const EdgePoint& point);

/// The distribution function at each listed coordinate.
std::vector<Exact> distribution_at(const ThresholdDensity& density, const EdgePoint& point);

/// The sum of the distribution function over the terminals that share the rest.
Exact rest_distribution(const ThresholdDensity& density, const EdgePoint& point);

/// The precision of powers in these formulas.
inline constexpr std::size_t kDensityBits = 320;

}  // namespace cutdensity
