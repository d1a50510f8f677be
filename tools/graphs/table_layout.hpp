#pragma once

#include "tools/graphs/graph_builder.hpp"

namespace cutdensity {

/// Where a table's edges are.
struct TableLayout {
  static constexpr std::size_t kNone = SIZE_MAX;

  std::size_t from = 0;
  std::size_t to = 1;
  std::size_t weight = kNone;
  std::size_t width = 3;                      ///< No row is longer.
  std::size_t last_heading_line = 0;          ///< Titles and the header end here.
  bool needs_weight = false;                  ///< Otherwise a row without one weighs 1.
  bool closes_gaps = false;                   ///< Tabs only align the words.
  std::optional<std::string> attribute = {};  ///< The weight's key, where rows end in networkx's {...}.

  /// Takes out the empty cells that alignment by tabs leaves.
  void fit(TableRow& row, char separator) const;
};

/// Finds the header and the columns from the first rows, and notes each guess. Where two readings are plausible it
/// throws InputError, with the option that settles it. `terminals` helps to tell a header from an edge.
TableLayout find_layout(GraphBuilder& builder, const TableReader& reader, const std::vector<std::string>& terminals);

}  // namespace cutdensity
