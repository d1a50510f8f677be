// Where a search gets its columns, and which it lets go.
#pragma once

#include "tools/common/random.hpp"
#include "tools/optimizer/design.hpp"

namespace cutdensity::search {

/// A kind of column that the search may add, and its number of parts.
struct Pattern {
  Kind kind;
  std::size_t parts;
};

/// Each part is a bump, which lies higher for the earlier ones.
Column fresh_column(const Space& space, const Pattern& pattern, Random& random);

/// Splits parts, which keeps the scheme as it is, or merges them. Turns are added or dropped.
Column with_parts(const Space& space, Column column, std::size_t parts, Random& random);

/// New columns whose mean density under the multipliers is below `level`, cheapest first. Each is a local minimum,
/// reached from a fresh column or from a changed one of the design.
Design price(const Space& space, const Design& design, const std::vector<Pattern>& patterns,
             const std::vector<Probe>& probes, double level, Random& random, const Control& control);

/// The squared Hellinger distance between two columns' parts; infinite between kinds.
double distance(const Space& space, const Column& a, const Column& b);

/// Pricing would not bring back a column whose type is linear in its density.
enum class LinearColumns { stay, may_go };

/// Drops or merges the columns that matter least, until at most `most` are left and none is negligible.
void thin(const Space& space, Design& design, std::size_t most, LinearColumns linear);

/// As a column's weight falls towards 0, the descent lets its stages grow without end, which makes a proof very slow.
void limit_stages(const Space& space, Design& design);

}  // namespace cutdensity::search
