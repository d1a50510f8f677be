#include <algorithm>

#include "graphs/graph_builder.hpp"
#include "text/text.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kNoColumn = SIZE_MAX;

struct Layout {
  std::size_t from = 0;
  std::size_t to = 1;
  std::size_t weight = 2;
  std::size_t width = 3;
  std::size_t last_heading_line = 0;
  bool needs_weight = false;
};

std::size_t column_named(const TableRow& row, std::initializer_list<std::string_view> names) {
  for (std::size_t i = 0; i < row.fields.size(); ++i) {
    std::string word = keyword_of(row.fields[i].substr(0, row.fields[i].find_first_of("([")));
    std::erase_if(word, [](char c) { return c == '-' || c == '#'; });
    if (std::find(names.begin(), names.end(), word) != names.end()) return i;
  }
  return kNoColumn;
}

/// The layout that a row with familiar column names gives.
std::optional<Layout> named_layout(const TableRow& row) {
  Layout layout = {
      column_named(row, {"u", "source", "src", "from", "start", "tail", "origin", "node1", "vertex1", "v1", "nodea",
                         "fromnodeid"}),
      column_named(row, {"v", "target", "dst", "dest", "to", "end", "head", "destination", "node2", "vertex2", "v2",
                         "nodeb", "tonodeid"}),
      column_named(row, {"w", "weight", "weights", "cost", "capacity", "cap", "value", "length", "distance"}),
      row.fields.size(), row.line};
  if (layout.from == kNoColumn || layout.to == kNoColumn) return std::nullopt;
  if (layout.weight == kNoColumn && layout.width == 3 && layout.from + layout.to == 1) layout.weight = 2;
  layout.needs_weight = layout.weight != kNoColumn;
  return layout;
}

/// A header names no vertex, and has no number where a weight belongs. Titles may stand above a familiar one.
Layout find_layout(TableReader reader, const std::vector<std::string>& terminals) {
  constexpr std::size_t kMostHeadingRows = 5;
  std::optional<TableRow> heading = reader.next();
  std::optional<Layout> named;
  TableReader ahead = reader;
  std::optional<TableRow> row = heading;
  for (std::size_t count = 0; row && count < kMostHeadingRows; ++count, row = ahead.next()) {
    if (std::any_of(row->fields.begin(), row->fields.end(), is_meant_as_number) && row->fields.size() > 2) break;
    named = named_layout(*row);
    if (named && (count == 0 || named->needs_weight || heading->fields.size() == 1)) break;
    named.reset();
  }
  if (named) {
    heading = row;
    reader = ahead;
  }
  if (!heading || heading->fields.size() < 2) return {};
  const std::vector<std::string>& words = heading->fields;
  if (named && words.size() > 2) return *named;
  if (words.size() > 2 && is_meant_as_number(words[2])) return {};

  const auto is_used = [&words](const std::string& name) { return name == words[0] || name == words[1]; };
  bool used = std::any_of(terminals.begin(), terminals.end(), is_used);
  bool others_are_numbers = !is_meant_as_number(words[0]) && !is_meant_as_number(words[1]);
  for (row = reader.next(); row && !used; row = reader.next()) {
    for (std::size_t i = 0; i < std::min<std::size_t>(2, row->fields.size()); ++i) {
      used = used || is_used(row->fields[i]);
      others_are_numbers = others_are_numbers && is_meant_as_number(row->fields[i]);
    }
  }
  Layout layout;
  if (!used && (named || words.size() == 3 || others_are_numbers)) layout.last_heading_line = heading->line;
  return layout;
}

}  // namespace

void read_edge_list(GraphBuilder& builder, const std::vector<std::string>& terminals) {
  TableReader reader(builder.text(), builder.file());
  const Layout layout = find_layout(reader, terminals);
  while (const std::optional<TableRow> row = reader.next()) {
    if (row->line <= layout.last_heading_line) continue;
    const std::vector<std::string>& fields = row->fields;
    if (fields.size() <= std::max(layout.from, layout.to) || fields.size() > layout.width) {
      builder.fail(
          row->line,
          "expected an edge, FROM TO [WEIGHT], but found " + std::to_string(fields.size()) +
              (fields.size() == 1 ? " field" : " fields; quote a name with blanks, and write no decimal comma"));
    }
    const bool has_weight = layout.weight < fields.size() && !fields[layout.weight].empty();
    if (layout.needs_weight && !has_weight) builder.fail(row->line, "the weight is missing");
    const std::uint32_t from = builder.named(fields[layout.from], row->line);
    builder.add_edge(from, builder.named(fields[layout.to], row->line),
                     builder.weight(has_weight ? fields[layout.weight] : "1", row->line), row->line);
  }
  if (builder.edge_count() == 0) builder.fail(1, "the file has no edges");
}

}  // namespace cutdensity
