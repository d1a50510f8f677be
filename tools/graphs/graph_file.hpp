#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/support/control.hpp"
#include "tools/graphs/graph.hpp"

namespace cutdensity {

/// For the file, and for its text once it is unpacked.
inline constexpr std::size_t kMaxGraphMib = 64;

enum class GraphFormat { automatic, stp, dimacs, metis, edges, csv, matrix_market, konect, adjacency };

/// How to read a file. What is left open is taken from the file, if only one reading is plausible.
struct GraphOptions {
  GraphFormat format = GraphFormat::automatic;
  /// The two ends, and the weight if there is one: each a name in the header, or a number from 1.
  std::vector<std::string> columns = {};
  std::optional<bool> header = {};          ///< Whether the first row is no edge.
  std::optional<bool> comments = {};        ///< Whether a line that begins with #, % or // is a comment.
  std::optional<bool> merge_mirrored = {};  ///< Whether an edge and its mirror image are one, if each has one.
  std::optional<char> separator = {};
  std::size_t skipped_lines = 0;
};

struct GraphFile {
  Graph graph;
  GraphFormat format = GraphFormat::automatic;  ///< As it was read.
  std::vector<std::string> notes;               ///< All that was dropped, merged or guessed.
  /// Where the two ends and the weight were read, in words. The last is empty if all weights are 1.
  std::array<std::string, 3> columns = {};
};

/// Reads a graph from a file's bytes. `terminals` names vertices, and replaces the file's own terminals unless it
/// is empty. Throws InputError with file, line and cause, and Interrupted if it is stopped.
GraphFile parse_graph(std::string_view bytes, const std::string& file, const std::vector<std::string>& terminals,
                      const GraphOptions& options = {}, const Control& control = {});

/// The names of the formats, in the order of the enumeration.
std::vector<std::string> graph_format_names();

}  // namespace cutdensity
