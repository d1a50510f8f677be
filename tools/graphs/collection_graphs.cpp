// The formats of the public collections, Matrix Market and KONECT, and plain adjacency matrices.

#include <fmt/format.h>

#include "tools/graphs/line_words.hpp"

namespace cutdensity {
namespace {

struct Banner {
  bool is_dense;
  bool has_values;
  bool is_symmetric;
};

Banner read_banner(const GraphBuilder& builder, const Words& words, std::size_t line) {
  require_words(builder, words, 5, 5, "%%MatrixMarket matrix LAYOUT FIELD SYMMETRY", line);
  const auto choose = [&](std::size_t word, const Words& keywords) {
    const auto found = std::find(keywords.begin(), keywords.end(), keyword_of(words[word]));
    if (found == keywords.end())
      builder.fail(line, "a Matrix Market file that is " + in_quotes(words[word]) + " is not read");
    return found == keywords.begin();
  };
  return {choose(2, {"array", "coordinate"}), !choose(3, {"pattern", "real", "double", "integer"}),
          choose(4, {"symmetric", "general"})};
}

}  // namespace

// A dense matrix comes column after column, and a symmetric one from the diagonal down.
void read_matrix_market(GraphBuilder& builder) {
  std::optional<Banner> banner;
  Declared entries;
  std::size_t found = 0;
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  for_each_line(builder, [&](const Words& words, std::size_t line) {
    if (!banner && !words.empty() && keyword_of(words[0]).ends_with("%matrixmarket"))
      banner = read_banner(builder, words, line);
    if (words.empty() || words[0][0] == '%') return true;
    if (!banner)
      builder.fail(line, "this comes before the line \"%%MatrixMarket ...\"; --skip-lines or --format edges may help");
    const auto require = [&](std::size_t count, const char* form) {
      require_words(builder, words, count, count, form, line);
    };
    if (entries.line == 0) {
      require(banner->is_dense ? 2 : 3, banner->is_dense ? "ROWS COLUMNS" : "ROWS COLUMNS ENTRIES");
      if (words[0] != words[1])
        builder.fail(line, "the matrix is not square, so its rows and columns are not the same vertices");
      builder.declare_vertices(words[0], line);
      const std::size_t n = builder.declared_vertices();
      entries = {banner->is_symmetric ? n * (n + 1) / 2 : n * n, line};
      if (!banner->is_dense) entries.count = builder.count(words[2], GraphBuilder::kMostEdges, "entries", line);
    } else if (banner->is_dense) {
      require(1, "VALUE");
      const Exact weight = ++found > entries.count || row == column ? Exact() : builder.weight(words[0], line);
      if (!weight.is_zero()) builder.add_edge(column, row, weight, line);
      if (++row < builder.declared_vertices()) return true;
      ++column;
      row = banner->is_symmetric ? column : 0;
    } else {
      require(banner->has_values ? 3 : 2, banner->has_values ? "ROW COLUMN VALUE" : "ROW COLUMN");
      const std::uint32_t from = builder.numbered(words[0], line);
      const std::uint32_t to = builder.numbered(words[1], line);
      builder.add_edge(from, to, builder.weight(banner->has_values && from != to ? words[2] : "1", line), line);
      ++found;
    }
    return true;
  });
  if (!banner || entries.line == 0) builder.fail(1, "no line with the matrix's size");
  builder.require_count(entries.count, found, "entries", entries.line);
  builder.columns = {"the row", "the column", banner->has_values ? "the value" : ""};
}

void read_konect(GraphBuilder& builder) {
  if (!builder.options.columns.empty() || builder.options.header)
    builder.fail(1, "KONECT's columns are fixed; give --format edges to choose them");
  std::string kind;
  builder.columns = {"column 1", "column 2", ""};
  for_each_line(builder, [&](const Words& words, std::size_t line) {
    if (kind.empty() && words.size() > 1 && words[0] == "%") {
      const std::string word = keyword_of(words[1]);
      if (word == "sym" || word == "asym" || word == "bip") kind = word;
      if (words.size() > 2 && keyword_of(words[2]) == "dynamic")
        builder.fail(line, "a dynamic KONECT network, whose edges come and go, is not read");
    }
    if (words.empty() || words[0][0] == '%') return true;
    if (kind.empty()) builder.fail(line, "this comes before KONECT's line \"% sym ...\"; --skip-lines may help");
    require_words(builder, words, 2, 4, "FROM TO [WEIGHT [TIME]]", line);
    if (words.size() > 2) builder.columns[2] = "column 3";
    if (words.size() > 3) builder.note("Ignored: column 4, KONECT's times.");
    const std::uint32_t from = builder.named((kind == "bip" ? "L" : "") + words[0], line);
    builder.add_edge(from, builder.named((kind == "bip" ? "R" : "") + words[1], line),
                     builder.weight(words.size() > 2 ? words[2] : "1", line), line);
    return true;
  });
  if (builder.edge_count() == 0) builder.fail(1, "the file has no edges");
  if (kind == "asym") builder.note("Arcs were taken as edges, without direction.");
  if (kind == "bip")
    builder.note("The network is bipartite: its left vertices are named L1, L2, ..., and its right ones R1, R2, ...");
}

// With labels there is one row more than there are vertices, and the first column repeats the first row.
void read_adjacency(GraphBuilder& builder) {
  TableReader reader(builder.text(), builder.file(), builder.options.separator);
  std::vector<TableRow> rows;
  std::size_t cells = 0;
  while (std::optional<TableRow> row = reader.next()) {
    builder.control.throw_if_stopped();
    if ((cells += row->fields.size()) > 4 * GraphBuilder::kMostEdges)
      builder.fail(row->line, "more than the limit of 8000000 entries");
    rows.push_back(std::move(*row));
  }
  if (rows.size() < 2) builder.fail(1, "an adjacency matrix needs at least two rows");
  const Words head = rows[0].fields;
  const std::size_t labels = !is_number(head[0]) || head.size() + 1 == rows.size() ? 1 : 0;
  const std::size_t n = rows.size() - labels;
  if (head.size() < n) builder.fail(rows[0].line, fmt::format("expected {} entries, as the matrix must be square", n));
  for (std::size_t i = 0; i < n; ++i) {
    if (builder.named(labels == 1 ? head[head.size() - n + i] : std::to_string(i), rows[0].line) != i)
      builder.fail(rows[0].line, "a label is repeated");
  }
  if (labels == 0) builder.note("The matrix has no labels, so its vertices are numbered from 0.");
  for (std::uint32_t i = 0; i < n; ++i) {
    const TableRow& row = rows[labels + i];
    const std::size_t first = labels == 1 && row.fields.size() == n + 1 ? 1 : 0;
    if (row.fields.size() != first + n)
      builder.fail(row.line, fmt::format("expected {} entries, as the matrix must be square", n));
    if (first == 1 && row.fields[0] != head[head.size() - n + i])
      builder.fail(row.line, "the rows' labels are not the columns'");
    for (std::uint32_t j = 0; j < n; ++j) {
      const Exact weight = builder.weight(row.fields[first + j], row.line);
      if (!weight.is_zero()) builder.add_edge(i, j, weight, row.line);
    }
  }
  builder.columns = {"the row", "the column", "the entry"};
}

}  // namespace cutdensity
