// Spreadsheets and pandas put the sums of a table's columns in a last row, and those of its rows in a last column.
#pragma once

#include <span>

#include "tools/tables/table.hpp"

namespace cutdensity {

/// "Total", "Sum", pandas' "All", and the like.
bool names_a_total(std::string_view field);

/// Whether the last row has numbers, and each is the sum of the numbers above it. Two rows or more must stand above.
bool last_row_sums_the_others(std::span<const TableRow> rows);

/// Likewise for the last column, with the numbers from column `first` on.
bool last_column_sums_the_others(std::span<const TableRow> rows, std::size_t first);

}  // namespace cutdensity
