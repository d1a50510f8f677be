// The first rows of an edge list, from which its layout is found.
#pragma once

#include <deque>

#include "tools/graphs/column_names.hpp"
#include "tools/graphs/graph_builder.hpp"

namespace cutdensity {

using Fields = std::vector<std::string>;

inline constexpr const char* kGiveColumns = "; give --columns FROM,TO,WEIGHT, or --columns FROM,TO for weights of 1";

std::vector<std::size_t> columns_with(const Fields& headings, ColumnRole role);

struct TableSample {
  TableSample(TableReader reader, const GraphOptions& options);

  std::deque<TableRow> rows;       ///< The first ones that may be edges.
  std::vector<TableRow> comments;  ///< Those above them.
  Fields headings;                 ///< Empty until a header is found.

  /// Whether the column has cells from this row on, and each that is not empty passes the test.
  template <class Test>
  [[nodiscard]] bool all_cells(std::size_t column, std::size_t first_row, const Test& test) const {
    bool any = false;
    for (std::size_t r = first_row; r < rows.size(); ++r) {
      if (column >= rows[r].fields.size() || rows[r].fields[column].empty()) continue;
      if (!test(rows[r].fields[column])) return false;
      any = true;
    }
    return any;
  }

  /// The commonest number of fields from this row on.
  [[nodiscard]] std::size_t usual_width(std::size_t first_row) const;
};

}  // namespace cutdensity
