// The formats of the public collections, Matrix Market and KONECT, and plain adjacency matrices.

#include <fmt/format.h>

#include "tools/graphs/line_words.hpp"
#include "tools/tables/totals.hpp"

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

/// "% sym posweighted", and perhaps in the next line "% EDGES LEFT_VERTICES RIGHT_VERTICES".
struct KonectHeader {
  std::string kind;
  std::string weights;
  Declared edges;
  std::array<std::size_t, 2> vertices = {};

  void read(const GraphBuilder& builder, Words words, std::size_t line) {
    words[0].erase(0, 1);
    std::erase(words, "");
    const std::string word = words.empty() ? "" : keyword_of(words[0]);
    if (kind.empty() && (word == "sym" || word == "asym" || word == "bip")) {
      kind = word;
      weights = words.size() > 1 ? keyword_of(words[1]) : "";
      if (weights == "dynamic") builder.fail(line, "a dynamic KONECT network, whose edges come and go, is not read");
    } else if (!kind.empty() && edges.line == 0 && !words.empty() && words.size() <= 3 &&
               std::all_of(words.begin(), words.end(), is_number)) {
      edges = {builder.count(words[0], GraphBuilder::kMostEdges, "edges", line), line};
      for (std::size_t side = 0; side < 2; ++side)
        vertices.at(side) =
            words.size() == 1 ? SIZE_MAX
                              : builder.count(words[std::min(1 + side, words.size() - 1)], SIZE_MAX, "vertices", line);
    }
  }
};

/// A row of totals would be read as a vertex with heavy edges, or would push the first row up into the labels.
void refuse_totals(const GraphBuilder& builder, std::span<const TableRow> rows) {
  const bool has_heading = rows[0].fields[0].empty() || !is_number(rows[0].fields.back());
  const TableRow& last = rows.back();
  const bool has_loop =
      is_number(last.fields.back()) && last.fields.back().find_first_not_of("0.,e+") != std::string::npos;
  if (has_loop && (names_a_total(last.fields[0]) || last_row_sums_the_others(rows.subspan(has_heading ? 1 : 0))))
    builder.fail(last.line, "this row may be a vertex, or the sums of the rows above it; remove the totals");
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
    if (words.empty() || words[0][0] == '%') return;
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
      if (++row < builder.declared_vertices()) return;
      ++column;
      row = banner->is_symmetric ? column : 0;
    } else {
      require(banner->has_values ? 3 : 2, banner->has_values ? "ROW COLUMN VALUE" : "ROW COLUMN");
      const std::uint32_t from = builder.numbered(words[0], line);
      const std::uint32_t to = builder.numbered(words[1], line);
      builder.add_edge(from, to, builder.weight(banner->has_values && from != to ? words[2] : "1", line), line);
      ++found;
    }
  });
  if (!banner || entries.line == 0) builder.fail(1, "no line with the matrix's size");
  builder.require_count(entries.count, found, "entries", entries.line);
  builder.columns = {"the row", "the column", banner->has_values ? "the value" : ""};
}

void read_konect(GraphBuilder& builder) {
  if (!builder.options.columns.empty() || builder.options.header)
    builder.fail(1, "KONECT's columns are fixed; give --format edges to choose them");
  KonectHeader header;
  builder.columns = {"column 1", "column 2", ""};
  for_each_line(builder, [&](const Words& words, std::size_t line) {
    if (!words.empty() && words[0][0] == '%' && builder.edge_count() == 0) header.read(builder, words, line);
    if (words.empty() || words[0][0] == '%') return;
    if (header.kind.empty()) builder.fail(line, "this comes before KONECT's line \"% sym ...\"; --skip-lines may help");
    const bool needs_weight = header.weights.ends_with("weighted") && header.weights != "unweighted";
    require_words(builder, words, needs_weight ? 3 : 2, 4,
                  needs_weight ? "FROM TO WEIGHT [TIME]" : "FROM TO [WEIGHT [TIME]]", line);
    if (words.size() > 2) builder.columns[2] = "column 3";
    if (words.size() > 3) builder.note("Ignored: column 4, KONECT's times.");
    const Exact weight = builder.weight(words.size() > 2 ? words[2] : "1", line);
    if (header.weights == "unweighted" && weight != 1)
      builder.fail(line,
                   "the header says \"unweighted\", but this edge has a weight; give --format edges and --columns");
    std::array<std::uint32_t, 2> ends = {};
    for (std::size_t side = 0; side < 2; ++side) {
      if (header.edges.line != 0 && builder.count(words[side], SIZE_MAX, "a vertex", line) > header.vertices.at(side))
        builder.fail(line,
                     fmt::format("vertex {} is past the header's {} vertices", words[side], header.vertices.at(side)));
      ends.at(side) = builder.named((header.kind != "bip" ? "" : (side == 0 ? "L" : "R")) + words[side], line);
    }
    builder.add_edge(ends[0], ends[1], weight, line);
  });
  if (builder.edge_count() == 0) builder.fail(1, "the file has no edges");
  if (header.edges.line != 0) builder.require_edge_count(header.edges.count, header.edges.line);
  if (header.kind == "asym") builder.note("Arcs were taken as edges, without direction.");
  if (header.kind == "bip")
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
  refuse_totals(builder, rows);
  const Words head = rows[0].fields;
  const std::size_t labels = !is_number(head[0]) || head.size() + 1 == rows.size() ? 1 : 0;
  const std::size_t n = rows.size() - labels;
  if (head.size() < n || head.size() > n + labels)
    builder.fail(rows[0].line, fmt::format("expected {} entries, as the matrix must be square", n));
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
