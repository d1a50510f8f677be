#include "tools/tables/totals.hpp"

#include "base/support/errors.hpp"
#include "base/text/text.hpp"

namespace cutdensity {
namespace {

/// Doubles serve, as the sums were most likely made in them.
std::optional<double> value_in(const TableRow& row, std::size_t column) try {
  if (column >= row.fields.size() || !is_number(row.fields[column])) return std::nullopt;
  return CellReader("").number(row.fields[column], row.line).approximate();
} catch (const InputError&) {
  return std::nullopt;
}

bool agrees(double sum, double total) {
  constexpr double kRelativeMiss = 1e-9;
  return std::abs(sum - total) <= kRelativeMiss * std::abs(total);
}

}  // namespace

bool names_a_total(std::string_view field) {
  const std::string word = keyword_of(field);
  for (const std::string_view known :
       {"total", "totals", "grand-total", "sum", "sums", "all", "margin", "marginal", "Σ"}) {
    if (word == known || word.ends_with("-total") || word.ends_with("-sum")) return true;
  }
  return false;
}

bool last_row_sums_the_others(std::span<const TableRow> rows) {
  double largest = 0;
  for (std::size_t column = 0; rows.size() > 2 && column < rows.back().fields.size(); ++column) {
    const std::optional<double> total = value_in(rows.back(), column);
    if (!total) continue;
    double sum = 0;
    for (const TableRow& row : rows.first(rows.size() - 1)) sum += value_in(row, column).value_or(0);
    if (!agrees(sum, *total)) return false;
    largest = std::max(largest, sum);
  }
  return largest > 0;
}

bool last_column_sums_the_others(std::span<const TableRow> rows, std::size_t first) {
  return std::all_of(rows.begin(), rows.end(), [first](const TableRow& row) {
    double sum = 0;
    for (std::size_t column = first; column + 1 < row.fields.size(); ++column) sum += value_in(row, column).value_or(0);
    return row.fields.size() > first + 2 && agrees(sum, value_in(row, row.fields.size() - 1).value_or(-1));
  });
}

}  // namespace cutdensity
