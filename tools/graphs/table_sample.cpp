#include "tools/graphs/table_sample.hpp"

#include <set>

namespace cutdensity {

std::vector<std::size_t> columns_with(const Fields& headings, ColumnRole role) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (role_of(headings[i]) == role) found.push_back(i);
  }
  return found;
}

TableSample::TableSample(TableReader reader, const GraphOptions& options) {
  constexpr std::size_t kSampledRows = 200;
  while (rows.size() < kSampledRows) {
    std::optional<TableRow> row = reader.next_as_written();
    if (!row) break;
    if (!row->is_marked || options.comments == false) {
      rows.push_back(std::move(*row));
    } else if (rows.empty()) {
      comments.push_back(std::move(*row));
    }
  }
}

std::size_t TableSample::usual_width(std::size_t first_row) const {
  std::multiset<std::size_t> widths;
  for (std::size_t r = first_row; r < rows.size(); ++r) widths.insert(rows[r].fields.size());
  const auto is_rarer = [&widths](std::size_t a, std::size_t b) { return widths.count(a) < widths.count(b); };
  return widths.empty() ? 0 : *std::max_element(widths.begin(), widths.end(), is_rarer);
}

}  // namespace cutdensity
