#pragma once

#include "points.hpp"

namespace recheck {

/// A model of a function that is at least a formula's term, with coordinate `own` as u. If all coordinates are kept, it
/// is a model of the term itself.
Model above_term(const Table& table, const Points& points, std::size_t own);

}  // namespace recheck
