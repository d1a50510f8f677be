// Where the edges of a table are. Two steps find that, and each notes its guesses. Where two readings are plausible
// they throw InputError, with the option that settles it.
#pragma once

#include "tools/graphs/table_sample.hpp"

namespace cutdensity {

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
  void fit(TableRow& row, char separator) const {
    if (separator == '\t' && !row.fields[0].empty() && (closes_gaps || row.fields.size() > width))
      std::erase(row.fields, "");
  }
};

/// The first step, in table_header.cpp: takes titles and the header off a sample that has rows. `reader` stands at the
/// start of the file, and `terminals` helps to tell a header from an edge.
void find_header(GraphBuilder& builder, const TableReader& reader, const std::vector<std::string>& terminals,
                 TableSample& sample, TableLayout& layout);

/// The second step, in table_columns.cpp: chooses the columns of the two ends and of the weight.
void choose_columns(GraphBuilder& builder, const TableSample& sample, TableLayout& layout);

}  // namespace cutdensity
