// Tells the titles and the header of a table from its first edge.

#include <fmt/format.h>

#include "base/text/text.hpp"
#include "tools/graphs/table_layout.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostTitles = 5;

bool names_both_ends(const Fields& fields) {
  return !columns_with(fields, ColumnRole::from).empty() && !columns_with(fields, ColumnRole::to).empty() &&
         std::none_of(fields.begin(), fields.end(),
                      [](const std::string& f) { return is_number(f) || f.starts_with('{'); });
}

class HeaderFinder {
 public:
  HeaderFinder(GraphBuilder& builder, const TableReader& reader, const std::vector<std::string>& terminals,
               TableSample& sample, TableLayout& layout)
      : builder_(builder), reader_(reader), terminals_(terminals), sample_(sample), layout_(layout) {}

  void run() {
    skip_titles();
    const Fields& first = rows_[0].fields;
    layout_.closes_gaps = reader_.separator() == '\t' && !first[0].empty() &&
                          std::count(first.begin(), first.end(), "") > 0 && options_.columns.empty();
    for (TableRow& row : rows_) {
      if (layout_.closes_gaps) std::erase(row.fields, "");
    }
    const bool is_open = options_.format == GraphFormat::automatic && options_.columns.empty() && !options_.header;
    if (is_open && (is_labelled_matrix() || is_plain_matrix()))
      builder_.fail(rows_[0].line, "this may be an adjacency matrix; give --format adjacency, or --format edges");
    take_header();
    if (!headings_.empty()) layout_.width = headings_.size();
  }

 private:
  void drop_first_row(const char* what) {
    builder_.note(fmt::format("Line {} was taken as {}, and is no edge.", rows_[0].line, what));
    layout_.last_heading_line = rows_[0].line;
    rows_.pop_front();
  }

  /// Whether the first row's first two fields occur as vertices anywhere else.
  [[nodiscard]] bool first_names_are_used() const {
    const Fields& words = rows_[0].fields;
    const auto is_used = [&words](const std::string& name) { return name == words[0] || name == words.at(1); };
    bool used = std::any_of(terminals_.begin(), terminals_.end(), is_used);
    TableReader ahead = reader_;
    for (std::optional<TableRow> row = ahead.next(); row && !used; row = ahead.next()) {
      if (row->line % 1024 == 0) builder_.control.throw_if_stopped();
      used =
          row->line > rows_[0].line && (is_used(row->fields[0]) || (row->fields.size() > 1 && is_used(row->fields[1])));
    }
    return used;
  }

  /// Whether the first row, which has several fields, cannot be a header or an edge of the rows below it.
  [[nodiscard]] bool differs_in_shape() const {
    const Fields& first = rows_[0].fields;
    const std::size_t width = sample_.usual_width(1);
    const bool is_above_numbers =
        sample_.all_cells(0, 1, is_number) && sample_.all_cells(1, 1, is_number) && !is_number(first[1]);
    const bool lacks_row_names = first.size() + 1 == width && (rows_[0].starts_quoted || width > 3 || is_above_numbers);
    const bool could_be_header = lacks_row_names || (first.size() == width && !is_number(first.back()));
    const bool lacks_weight = first.size() == 2 && width == 3 && !is_number(first[1]) &&
                              !is_number(rows_[1].fields[0]) && sample_.all_cells(2, 1, is_number);
    return !could_be_header && (is_above_numbers || lacks_weight);
  }

  /// Whether one of the next few rows has familiar names for both ends.
  [[nodiscard]] bool is_above_header(std::size_t reach) const {
    for (std::size_t r = 1; r < std::min(rows_.size(), reach); ++r) {
      if (names_both_ends(rows_[r].fields) && (rows_[r].fields.size() > 2 || rows_[0].fields.size() > 3)) return true;
    }
    return false;
  }

  /// A title has one field. Or it names no vertex, and stands above a familiar header or above rows of another shape.
  void skip_titles() {
    for (std::size_t count = 0; count < kMostTitles && rows_.size() > 1; ++count) {
      const Fields& first = rows_[0].fields;
      const bool is_text = !options_.header && !names_both_ends(first) && !is_number(first[0]) && !first[0].empty();
      if (first.size() > 1 &&
          !(is_text && (differs_in_shape() || is_above_header(kMostTitles - count)) && !first_names_are_used()))
        return;
      drop_first_row("a title");
    }
  }

  /// Whether the first row and the first column hold the same names, around a square of numbers.
  [[nodiscard]] bool is_labelled_matrix() const {
    const std::size_t n = rows_.size();
    const Fields& first = rows_[0].fields;
    if (n < 3 || (first.size() != n && first.size() + 1 != n) || (n == 3 && !first[0].empty())) return false;
    for (std::size_t r = 1; r < n; ++r) {
      const Fields& fields = rows_[r].fields;
      if (fields.size() != n || fields[0] != first[first.size() + r - n] || !is_number(fields[1]) ||
          !is_number(fields[2]))
        return false;
    }
    return true;
  }

  /// Three rows of three numbers are more likely edges, unless the diagonal is 0.
  [[nodiscard]] bool is_plain_matrix() const {
    const std::size_t n = rows_.size();
    for (std::size_t r = 0; r < n; ++r) {
      const Fields& fields = rows_[r].fields;
      if (fields.size() != n || !std::all_of(fields.begin(), fields.end(), is_number)) return false;
      if (n == 3 && fields[r].find_first_not_of("0.,e+") != std::string::npos) return false;
    }
    return n > 2;
  }

  /// Whether the first row gives the numbers of vertices and edges.
  [[nodiscard]] bool counts_the_rest() const {
    const Fields& first = rows_[0].fields;
    const auto is_count = [](const std::string& f) {
      return !f.empty() && f.size() < 10 && f.find_first_not_of("0123456789") == std::string::npos;
    };
    if (!std::all_of(first.begin(), first.end(), is_count) || first.size() < 2 || first.size() > 3 ||
        (first.size() == 3 && first[0] != first[1]))
      return false;
    const std::size_t vertices = std::stoul(first[0]);
    const std::size_t edges = std::stoul(first.back());
    std::size_t rows = 0;
    std::size_t highest = 0;
    std::unordered_set<std::string> names;
    TableReader ahead = reader_;
    for (std::optional<TableRow> row = ahead.next(); row && rows <= edges && names.size() <= vertices;
         row = ahead.next()) {
      if (row->line <= rows_[0].line) continue;
      if (++rows % 1024 == 0) builder_.control.throw_if_stopped();
      for (std::size_t i = 0; i < std::min<std::size_t>(2, row->fields.size()); ++i) {
        names.insert(row->fields[i]);
        if (is_count(row->fields[i])) highest = std::max(highest, std::stoul(row->fields[i]));
      }
    }
    return rows == edges && edges > 0 && names.size() <= vertices && highest <= vertices &&
           (first.size() != sample_.usual_width(1) || vertices <= std::max(names.size(), highest + 1));
  }

  [[nodiscard]] bool first_row_is_header() const {
    const Fields& first = rows_[0].fields;
    if (first.size() < 2) return false;
    if (first[0].empty() || (names_both_ends(first) && first.size() > 2)) return true;
    if (first.size() > 2 && (is_number(first[2]) || first[2].starts_with('{'))) return false;
    bool text_above_numbers = false;
    for (std::size_t i = 0; i < first.size(); ++i)
      text_above_numbers = text_above_numbers || (!is_meant_as_number(first[i]) && sample_.all_cells(i, 1, is_number));
    return (names_both_ends(first) || text_above_numbers) && !is_number(first[0]) && !first_names_are_used();
  }

  void take_header() {
    const TableRow first = rows_[0];
    const std::size_t width = sample_.usual_width(1);
    if (!options_.header && counts_the_rest()) {
      if (first.fields.size() == width && width == 2)
        builder_.fail(first.line,
                      "this may be an edge, or count the vertices and edges; give --header yes or --header no");
      return drop_first_row("the numbers of vertices and edges");
    }
    if (!(options_.header ? *options_.header : first_row_is_header())) {
      if (!options_.header) check_first_edge(width);
      return use_commented_header();
    }
    const bool is_all_numbers = std::all_of(first.fields.begin(), first.fields.end(), is_number);
    drop_first_row(is_all_numbers ? "a header" : "the header");
    if (is_all_numbers && first.fields.size() != width) return;
    headings_ = first.fields;
    if (width != headings_.size() + 1) return;
    // R leaves out the heading above its row names, and quotes all of them.
    bool counts_rows = true;
    for (std::size_t r = 0; r < rows_.size(); ++r)
      counts_rows = counts_rows && rows_[r].fields[0] == std::to_string(r + 1);
    if (first.starts_quoted || (counts_rows && width > 3)) {
      headings_.insert(headings_.begin(), "");
    } else if (!options_.columns.empty()) {
      headings_.assign(width, "");
    } else if (reader_.separator() != '\t') {
      builder_.fail(first.line,
                    fmt::format("the header has {} names, but the rows have {} fields: they may begin with a "
                                "row's name{}, with numbers from 1",
                                width - 1, width, kGiveColumns));
    }
  }

  void check_first_edge(std::size_t width) const {
    const Fields& first = rows_[0].fields;
    if (first.size() == 2 && width == 3 && is_number(first[0]) && is_number(first[1]) && rows_.size() > 2 &&
        std::all_of(rows_.begin() + 1, rows_.end(), [](const TableRow& row) { return row.fields.size() == 3; })) {
      builder_.fail(rows_[0].line,
                    "this line alone has no weight, and its numbers do not count the vertices and edges; "
                    "give --header yes or --header no");
    }
    if (reader_.separator() == ',' && (first == Fields{"0", "1"} || first == Fields{"0", "1", "2"}))
      builder_.note("The first row was taken as an edge. If it holds pandas' default column names, give --header yes.");
  }

  /// As in "# FromNodeId ToNodeId".
  void use_commented_header() {
    for (auto comment = sample_.comments.rbegin(); comment != sample_.comments.rend() && !options_.header; ++comment) {
      Fields words = comment->fields;
      words[0] = trimmed(words[0].substr(std::min(words[0].find_first_not_of("#%/"), words[0].size())));
      if (words[0].empty()) words.erase(words.begin());
      if (words.size() != sample_.usual_width(0) || !names_both_ends(words) || rows_[0].fields.back().starts_with('{'))
        continue;
      headings_ = words;
      layout_.last_heading_line = std::max(layout_.last_heading_line, comment->line);
      return builder_.note(fmt::format("The comment in line {} was taken as the header.", comment->line));
    }
  }

  GraphBuilder& builder_;
  const GraphOptions& options_ = builder_.options;
  const TableReader& reader_;
  const std::vector<std::string>& terminals_;
  TableSample& sample_;
  std::deque<TableRow>& rows_ = sample_.rows;
  Fields& headings_ = sample_.headings;
  TableLayout& layout_;
};

}  // namespace

void find_header(GraphBuilder& builder, const TableReader& reader, const std::vector<std::string>& terminals,
                 TableSample& sample, TableLayout& layout) {
  HeaderFinder(builder, reader, terminals, sample, layout).run();
}

}  // namespace cutdensity
