// Turns the places where a method suspects a high density into short points off every knot and tie.
#pragma once

#include "verifier/steering_interface.hpp"

namespace cutdensity {

/// A point within about 10^-digits of this one, once it is fitted to the number of terminals.
std::vector<Exact> generic_point(std::vector<Exact> coordinates, int digits, const Witnesses& witnesses);

/// A point about 10^-digits inside `set` from `target`, which may lie on its boundary or just outside.
std::vector<Exact> point_near(const SmoothSet& set, std::vector<Exact> target, int digits, const Witnesses& witnesses);

/// Offers the point. For a formula and any number of terminals it offers it at several numbers too, as the limit may be
/// lower, or have no value. Returns the highest density.
std::optional<Exact> offer_with_variants(const std::vector<Exact>& point, int digits, Witnesses& witnesses,
                                         const std::optional<Exact>& enough = {});

/// Offers points next to a candidate of the adaptive method. After a stop it offers only one.
void confirm(const Candidate& candidate, const Reduction& reduction, const Goal& goal, Witnesses& witnesses,
             const Control& control);

}  // namespace cutdensity
