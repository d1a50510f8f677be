#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "graphs/graph.hpp"

namespace cutdensity {

inline constexpr std::size_t kMaxGraphMib = 64;

enum class GraphFormat { automatic, stp, dimacs, metis, edges, csv };

struct GraphFile {
  Graph graph;
  GraphFormat format = GraphFormat::automatic;  ///< As it was read.
  std::vector<std::string> notes;               ///< What may be a typing error.
};

/// Reads a graph from a file's bytes. `terminals` names vertices, and replaces the file's own terminals unless it
/// is empty. Throws InputError with file, line and cause.
GraphFile parse_graph(std::string_view bytes, const std::string& file, const std::vector<std::string>& terminals,
                      GraphFormat format = GraphFormat::automatic);

/// The names of the formats, in the order of the enumeration.
std::vector<std::string> graph_format_names();

}  // namespace cutdensity
