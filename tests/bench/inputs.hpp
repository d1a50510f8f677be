// Each function writes an input into the current folder, and returns its name.
#pragma once

#include <string>

#include "io/config.hpp"

namespace cutdensity::bench {

/// A copy of a config of tests/cases.
std::string write_case(const std::string& name);

/// Each scheme that has pieces becomes `copies` slightly different ones, whose pieces are cut in `parts` parts that
/// differ slightly too.
std::string write_grown(const std::string& name, std::int64_t copies, std::int64_t parts);

/// One to four schemes of any types but positional thresholds, with polynomial and step densities. It is for 11, 12,
/// 20, 100 or any number of terminals.
std::string write_small_mixture(std::uint64_t seed);

/// Vertices 0 to 9 are the terminals, and every other vertex has heavy edges to two of them. The remaining edges, for
/// four a vertex in all, are random. Isolating cuts then remove little, and the relaxation is fractional.
std::string write_graph(std::size_t vertices);

/// A wheel: one vertex is joined to all others, which form a cycle.
std::string write_hub(std::size_t neighbours);

}  // namespace cutdensity::bench
