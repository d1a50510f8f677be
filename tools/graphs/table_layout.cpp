#include "tools/graphs/table_layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>
#include <set>
#include <span>

#include "base/text/text.hpp"
#include "tools/graphs/column_names.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kSampledRows = 200;
constexpr std::size_t kMostTitles = 5;
constexpr const char* kGiveColumns = "; give --columns FROM,TO,WEIGHT, or --columns FROM,TO for weights of 1";

using Fields = std::vector<std::string>;

std::vector<std::size_t> columns_with(const Fields& headings, ColumnRole role) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (role_of(headings[i]) == role) found.push_back(i);
  }
  return found;
}

bool names_both_ends(const Fields& fields) {
  return !columns_with(fields, ColumnRole::from).empty() && !columns_with(fields, ColumnRole::to).empty() &&
         std::none_of(fields.begin(), fields.end(),
                      [](const std::string& f) { return is_number(f) || f.starts_with('{'); });
}

class LayoutFinder {
 public:
  LayoutFinder(GraphBuilder& builder, const TableReader& reader, const std::vector<std::string>& terminals)
      : builder_(builder), options_(builder.options), reader_(reader), terminals_(terminals) {
    TableReader ahead = reader;
    while (rows_.size() < kSampledRows) {
      std::optional<TableRow> row = ahead.next_as_written();
      if (!row) break;
      if (!row->is_marked || options_.comments == false) {
        rows_.push_back(std::move(*row));
      } else if (rows_.empty()) {
        comments_.push_back(std::move(*row));
      }
    }
  }

  TableLayout find() {
    if (rows_.empty()) return layout_;
    skip_titles();
    const Fields& first = rows_[0].fields;
    layout_.closes_gaps = reader_.separator() == '\t' && !first[0].empty() &&
                          std::count(first.begin(), first.end(), "") > 0 && options_.columns.empty();
    for (TableRow& row : rows_) {
      if (layout_.closes_gaps) std::erase(row.fields, "");
    }
    if (options_.format == GraphFormat::automatic && options_.columns.empty() && !options_.header) refuse_matrix();
    find_header();
    layout_.width = headings_.empty() ? 3 : headings_.size();
    if (!options_.columns.empty()) {
      take_given_columns();
    } else if (!headings_.empty()) {
      choose_ends();
      choose_weight();
    } else {
      take_plain_columns();
    }
    builder_.columns = {label(layout_.from), label(layout_.to),
                        layout_.attribute ? "attribute " + in_quotes(*layout_.attribute) : label(layout_.weight)};
    return layout_;
  }

 private:
  [[nodiscard]] std::string label(std::size_t column) const {
    if (column == TableLayout::kNone) return "";
    const bool is_named = column < headings_.size() && !headings_[column].empty();
    return fmt::format("column {}{}", column + 1, is_named ? " " + in_quotes(headings_[column]) : "");
  }

  /// Whether the column has cells from this row on, and each that is not empty passes the test.
  template <class Test>
  [[nodiscard]] bool all_cells(std::size_t column, std::size_t first_row, const Test& test) const {
    bool any = false;
    for (std::size_t r = first_row; r < rows_.size(); ++r) {
      if (column >= rows_[r].fields.size() || rows_[r].fields[column].empty()) continue;
      if (!test(rows_[r].fields[column])) return false;
      any = true;
    }
    return any;
  }

  /// The commonest number of fields from this row on.
  [[nodiscard]] std::size_t usual_width(std::size_t first_row) const {
    std::multiset<std::size_t> widths;
    for (std::size_t r = first_row; r < rows_.size(); ++r) widths.insert(rows_[r].fields.size());
    const auto is_rarer = [&widths](std::size_t a, std::size_t b) { return widths.count(a) < widths.count(b); };
    return widths.empty() ? 0 : *std::max_element(widths.begin(), widths.end(), is_rarer);
  }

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

  /// A title has one field. Or it names no vertex, and stands above a familiar header or above rows of another shape.
  void skip_titles() {
    for (std::size_t count = 0; count < kMostTitles && rows_.size() > 1; ++count) {
      const Fields& first = rows_[0].fields;
      bool is_title = first.size() == 1;
      if (!is_title && !options_.header && !names_both_ends(first) && !is_number(first[0]) && !first[0].empty()) {
        const std::size_t width = usual_width(1);
        const bool is_above_numbers = all_cells(0, 1, is_number) && all_cells(1, 1, is_number) && !is_number(first[1]);
        const bool could_be_header = first.size() + 1 == width ? rows_[0].starts_quoted || width > 3 || is_above_numbers
                                                               : first.size() == width && !is_number(first.back());
        is_title =
            !could_be_header && (is_above_numbers || (first.size() == 2 && width == 3 && !is_number(first[1]) &&
                                                      !is_number(rows_[1].fields[0]) && all_cells(2, 1, is_number)));
        for (std::size_t r = 1; r < std::min(rows_.size(), kMostTitles - count); ++r)
          is_title = is_title || (names_both_ends(rows_[r].fields) && (rows_[r].fields.size() > 2 || first.size() > 3));
        is_title = is_title && !first_names_are_used();
      }
      if (!is_title) return;
      drop_first_row("a title");
    }
  }

  void refuse_matrix() const {
    const std::size_t n = rows_.size();
    const Fields& first = rows_[0].fields;
    bool has_labels = n > 2 && (first.size() == n || first.size() + 1 == n);
    bool is_square = n > 2;
    bool has_zero_diagonal = true;
    for (std::size_t r = 0; r < n; ++r) {
      const Fields& fields = rows_[r].fields;
      has_labels =
          has_labels && (r == 0 || (fields.size() == n && fields[0] == first[first.size() + r - n] &&
                                    is_number(fields[1]) && is_number(fields[2]) && (n > 3 || first[0].empty())));
      is_square = is_square && fields.size() == n && std::all_of(fields.begin(), fields.end(), is_number);
      has_zero_diagonal = has_zero_diagonal && is_square && fields[r].find_first_not_of("0.,e+") == std::string::npos;
    }
    if (has_labels || (is_square && (n > 3 || has_zero_diagonal)))
      builder_.fail(rows_[0].line, "this may be an adjacency matrix; give --format adjacency, or --format edges");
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
           (first.size() != usual_width(1) || vertices <= std::max(names.size(), highest + 1));
  }

  [[nodiscard]] bool first_row_is_header() const {
    const Fields& first = rows_[0].fields;
    if (first.size() < 2) return false;
    if (first[0].empty() || (names_both_ends(first) && first.size() > 2)) return true;
    if (first.size() > 2 && (is_number(first[2]) || first[2].starts_with('{'))) return false;
    bool text_above_numbers = false;
    for (std::size_t i = 0; i < first.size(); ++i)
      text_above_numbers = text_above_numbers || (!is_meant_as_number(first[i]) && all_cells(i, 1, is_number));
    return (names_both_ends(first) || text_above_numbers) && !is_number(first[0]) && !first_names_are_used();
  }

  void find_header() {
    const TableRow first = rows_[0];
    const std::size_t width = usual_width(1);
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
    for (auto comment = comments_.rbegin(); comment != comments_.rend() && !options_.header; ++comment) {
      Fields words = comment->fields;
      words[0] = trimmed(words[0].substr(std::min(words[0].find_first_not_of("#%/"), words[0].size())));
      if (words[0].empty()) words.erase(words.begin());
      if (words.size() != usual_width(0) || !names_both_ends(words) || rows_[0].fields.back().starts_with('{'))
        continue;
      headings_ = words;
      layout_.last_heading_line = std::max(layout_.last_heading_line, comment->line);
      return builder_.note(fmt::format("The comment in line {} was taken as the header.", comment->line));
    }
  }

  [[nodiscard]] bool has_attributes() const {
    return headings_.empty() && all_cells(2, 0, [](const std::string& cell) { return cell.starts_with('{'); });
  }

  void take_given_columns() {
    const Fields& given = options_.columns;
    const auto fail = [&](const std::string& cause) { throw InputError(builder_.file() + ": --columns: " + cause); };
    if (given.size() < 2 || given.size() > 3) fail("expected FROM,TO or FROM,TO,WEIGHT");
    if (given.size() == 3 && has_attributes()) layout_.attribute = given[2];
    std::vector<std::size_t> places;
    for (const std::string& name : std::span(given).first(layout_.attribute ? 2 : given.size())) {
      const auto is_it = [&name](const std::string& heading) { return keyword_of(heading) == keyword_of(name); };
      const auto matches = std::count_if(headings_.begin(), headings_.end(), is_it);
      if (!name.empty() && name.size() < 5 && name.find_first_not_of("0123456789") == std::string::npos &&
          name[0] != '0') {
        places.push_back(std::stoul(name) - 1);
      } else if (matches == 1) {
        places.push_back(
            static_cast<std::size_t>(std::find_if(headings_.begin(), headings_.end(), is_it) - headings_.begin()));
      } else {
        fail(fmt::format("{} column is named {}{}", matches == 0 ? "no" : "more than one", in_quotes(name),
                         headings_.empty()
                             ? "; no header was found, so give numbers from 1, or --header yes"
                             : printable(fmt::format("; the header has {}", fmt::join(headings_, ", ")))));
      }
    }
    if (std::set(places.begin(), places.end()).size() < places.size()) fail("a column is given twice");
    layout_.from = places[0];
    layout_.to = places[1];
    layout_.needs_weight = places.size() == 3;
    if (layout_.needs_weight) layout_.weight = places[2];
    if (headings_.empty()) layout_.width = SIZE_MAX;
  }

  void take_plain_columns() {
    if (has_attributes()) {
      layout_.attribute = "weight";
      return;
    }
    layout_.weight = 2;
    refuse_times(2);
  }

  void refuse_times(std::size_t column) const {
    const auto is_time = [](const std::string& cell) {
      const std::size_t digits = std::min(cell.find_first_not_of("0123456789"), cell.size());
      return (digits == 10 || digits == 13) && cell[0] == '1';
    };
    const auto is_round = [](const std::string& cell) { return cell.compare(1, 8, "00000000") == 0; };
    if (all_cells(column, 0, is_time) && !all_cells(column, 0, is_round))
      builder_.fail(rows_[0].line, label(column) + " may hold weights or Unix times" + kGiveColumns);
  }

  [[noreturn]] void fail_to_choose(const char* what, const std::vector<std::size_t>& columns) const {
    Fields labels;
    for (const std::size_t column : columns) labels.push_back(label(column));
    builder_.fail(layout_.last_heading_line,
                  fmt::format("{} may be in {}{}", what, fmt::join(labels, " or "), kGiveColumns));
  }

  void choose_ends() {
    const std::vector<std::size_t> from = columns_with(headings_, ColumnRole::from);
    const std::vector<std::size_t> to = columns_with(headings_, ColumnRole::to);
    if (from.size() == 1 && to.size() == 1) {
      layout_.from = from[0];
      layout_.to = to[0];
      return;
    }
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      const ColumnRole role = role_of(headings_[i]);
      if (headings_.size() == 2 ||
          (role != ColumnRole::index && role != ColumnRole::weight && role != ColumnRole::measure))
        open.push_back(i);
    }
    const bool third_is_apart = open.size() == 3 && role_of(headings_[open[0]]) != ColumnRole::id &&
                                from.size() + to.size() < 2 && open[2] + 1 == headings_.size() &&
                                role_of(headings_[open[2]]) != ColumnRole::to;
    if (open.size() < 2)
      builder_.fail(layout_.last_heading_line, std::string("the header names no two ends") + kGiveColumns);
    if (open.size() > 2 && !third_is_apart) fail_to_choose("the two ends", open);
    layout_.from = open[0];
    layout_.to = open[1];
    builder_.note(
        fmt::format("The ends were taken from {} and {}; --columns chooses others.", label(open[0]), label(open[1])));
  }

  void choose_weight() {
    for (const ColumnRole role : {ColumnRole::weight, ColumnRole::measure, ColumnRole::unknown}) {
      std::vector<std::size_t> found = columns_with(headings_, role);
      std::erase_if(found, [&](std::size_t i) {
        const auto is_text = [](const std::string& cell) { return !is_meant_as_number(cell); };
        return i == layout_.from || i == layout_.to || (role != ColumnRole::weight && all_cells(i, 0, is_text));
      });
      if (found.empty()) continue;
      // A time may be a duration or a moment.
      if (found.size() > 1 || keyword_of(headings_[found[0]]) == "time") fail_to_choose("the weight", found);
      if (role == ColumnRole::unknown) refuse_times(found[0]);
      layout_.weight = found[0];
      layout_.needs_weight = true;
      if (role != ColumnRole::weight)
        builder_.note(
            fmt::format("The weight was taken from {}; --columns chooses another, or none.", label(found[0])));
      break;
    }
    Fields unused;
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      if (i != layout_.from && i != layout_.to && i != layout_.weight) unused.push_back(label(i));
    }
    if (!unused.empty())
      builder_.note(
          fmt::format("Ignored: {}.{}", fmt::join(unused, ", "), layout_.needs_weight ? "" : " Each edge weighs 1."));
  }

  GraphBuilder& builder_;
  const GraphOptions& options_;
  const TableReader& reader_;
  const std::vector<std::string>& terminals_;
  std::deque<TableRow> rows_;       ///< The first ones that may be edges.
  std::vector<TableRow> comments_;  ///< Those above them.
  Fields headings_;
  TableLayout layout_;
};

}  // namespace

void TableLayout::fit(TableRow& row, char separator) const {
  if (separator == '\t' && !row.fields[0].empty() && (closes_gaps || row.fields.size() > width))
    std::erase(row.fields, "");
}

TableLayout find_layout(GraphBuilder& builder, const TableReader& reader, const std::vector<std::string>& terminals) {
  return LayoutFinder(builder, reader, terminals).find();
}

}  // namespace cutdensity
