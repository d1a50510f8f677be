// Chooses the steps of a Cover.
#pragma once

#include "verifier/adaptive/cover.hpp"

namespace cutdensity {

/// The height below which a box needs no more work, given the highest candidate.
double low_enough(const SearchOrders& orders);

/// Works on the cover's tasks, with at most `most_models` models.
///
/// A model costs far more than a look at its polynomial, so each is used for as long as it helps: the search
/// branches on the polynomial alone, and what the model's error leaves undecided becomes a new, smaller box.
SearchReport search_boxes(Cover& cover, const SearchOrders& orders, std::size_t most_models);

/// The candidate's kept coordinates.
std::vector<double> coordinates_of(const Candidate& candidate, const Reduction& reduction);

}  // namespace cutdensity
