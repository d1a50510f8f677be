#include "tools/realizability/matrix_table.hpp"

#include "base/support/errors.hpp"
#include "base/text/text.hpp"
#include "tools/tables/totals.hpp"

namespace cutdensity {
namespace {

void drop_empty_columns(std::vector<TableRow>& rows) {
  for (std::size_t i = rows[0].fields.size(); i-- > 0;) {
    const auto is_empty = [i](const TableRow& row) { return i < row.fields.size() && row.fields[i].empty(); };
    if (!std::all_of(rows.begin(), rows.end(), is_empty)) continue;
    for (TableRow& row : rows) row.fields.erase(row.fields.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// A cell that says a value is missing or infinite is no label.
bool is_label(const std::string& field) {
  const std::string word = keyword_of(field);
  return !is_number(field) && word != "nan" && word != "n/a" && word != "na" && word != "inf" && word != "null" &&
         !word.starts_with('#');
}

std::vector<std::string> keywords_of(std::vector<std::string> fields) {
  for (std::string& field : fields) field = keyword_of(field);
  return fields;
}

/// Whether the fields are 0, 1, ... or 1, 2, ...
bool counts_up(const std::vector<std::string>& fields) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i] != std::to_string(i + (fields[0] == "0" ? 0 : 1))) return false;
  }
  return true;
}

/// The rows of a table, from which titles and labels are taken away.
class MatrixTable {
 public:
  MatrixTable(std::string_view text, const std::string& file, std::vector<std::string>& notes)
      : reader_(text, file), cells_(file), notes_(notes) {
    while (std::optional<TableRow> row = reader_.next()) {
      if (rows_.size() > kMostValues + 2 || row->fields.size() > kMostValues + 3)
        reader_.fail(row->line, kTooManyValues);
      // Titles, and most rows of labels, have no number.
      const bool is_heading = rows_.empty() && std::all_of(row->fields.begin(), row->fields.end(), is_label);
      rows_.push_back(std::move(*row));
      if (is_heading) drop_heading();
    }
    if (rows_.empty()) reader_.fail(1, "the file has no row of numbers");
    drop_empty_columns(rows_);
    drop_totals();
    if (has_numeric_labels()) {
      if (last_row_sums_the_others(rows_) && !rows_[0].fields[0].empty())
        reader_.fail(rows_[0].line,
                     "this row may be labels, or the last row may be totals; remove the one that is no data");
      drop_heading();
    }
    column_labels_ = labels_.size() - static_cast<std::size_t>(std::count(labels_.begin(), labels_.end(), ""));
    drop_label_column();
    if (rows_.size() > kMostValues) reader_.fail(rows_.back().line, kTooManyValues);
  }

  ExactMatrix read() {
    const std::size_t n = rows_.size();
    bool is_triangle = n > 1;
    for (std::size_t i = 0; i < n; ++i) is_triangle = is_triangle && rows_[i].fields.size() == i + 1;
    if (is_triangle && column_labels_ == n + 1)
      reader_.fail(rows_[0].line, "there are more labels than rows, so this triangle may lack its diagonal");
    if (is_triangle) notes_.emplace_back("The file has the lower triangle only, which was mirrored.");
    ExactMatrix joint(n, std::vector<Exact>(n));
    for (std::size_t i = 0; i < n; ++i) {
      if (!is_triangle && rows_[i].fields.size() != n)
        reader_.fail(rows_[i].line, not_square(rows_[i].fields.size(), n));
      for (std::size_t j = 0; j < rows_[i].fields.size(); ++j) {
        joint[i][j] = entry(i, j);
        if (is_triangle) joint[j][i] = joint[i][j];
      }
    }
    return joint;
  }

 private:
  void drop_heading() {
    labels_ = rows_[0].fields;
    if (notes_.size() < 10)
      notes_.push_back("Line " + std::to_string(rows_[0].line) + " was taken as a title or as labels.");
    rows_.erase(rows_.begin());
  }

  /// A last row or column that is called a total goes, if it is one.
  void drop_totals() {
    const bool has_numeric_heading = rows_[0].fields[0].empty() || names_a_total(rows_[0].fields.back());
    const std::span<TableRow> data = std::span(rows_).subspan(has_numeric_heading ? 1 : 0);
    std::vector<std::string>& heading = has_numeric_heading ? rows_[0].fields : labels_;
    if (data.empty()) return;
    const bool has_row = names_a_total(data.back().fields[0]) || names_a_total(data.back().fields.back());
    const bool has_column = !heading.empty() && names_a_total(heading.back());
    const std::size_t first = is_label(data.back().fields[0]) ? 1 : 0;
    const bool agree =
        (!has_row || last_row_sums_the_others(data)) && (!has_column || last_column_sums_the_others(data, first));
    if (!has_row && !has_column) return;
    if (!agree) {
      reader_.fail(data.back().line, std::string("the last ") + (has_row ? "row" : "column") +
                                         " may be a value, or totals that do not add up; rename it or remove it");
    }
    if (has_column) heading.pop_back();
    for (TableRow& row : data.first(has_column ? data.size() : 0)) row.fields.pop_back();
    if (has_row) rows_.pop_back();
    notes_.emplace_back("The totals add up, and were left out.");
  }

  /// The first or the last field of each row from `first` on.
  [[nodiscard]] std::vector<std::string> side(bool is_last, std::size_t first) const {
    std::vector<std::string> fields;
    for (std::size_t i = first; i < rows_.size(); ++i)
      fields.push_back(is_last ? rows_[i].fields.back() : rows_[i].fields[0]);
    return fields;
  }

  /// A first row of numbers is labels if it counts up and would be one row too many, or if it has a corner. A symmetric
  /// matrix with a bad first cell looks much the same, so then the numbers must be whole and rise.
  [[nodiscard]] bool has_numeric_labels() const {
    const std::vector<std::string>& first = rows_[0].fields;
    if (rows_.size() < 2) return false;
    if (first.size() + 1 == rows_.size())
      return counts_up(first) || (first == side(/*is_last=*/false, 1) && rows_[1].fields.size() == rows_.size());
    if (first.size() != rows_.size() || !is_label(first[0]) ||
        first[0].find_first_of("0123456789") != std::string::npos)
      return false;
    const std::vector<std::string> others(first.begin() + 1, first.end());
    bool rises = true;
    for (std::size_t i = 0; i < others.size(); ++i) {
      rises = rises && others[i].find_first_not_of("0123456789") == std::string::npos &&
              (i == 0 || std::pair(others[i - 1].size(), others[i - 1]) < std::pair(others[i].size(), others[i]));
    }
    const bool is_plain_ascii = std::none_of(first[0].begin(), first[0].end(), [](char c) { return (c & 0x80) != 0; });
    if (std::any_of(others.begin(), others.end(), is_label)) return true;
    // Above rows with labels of their own, a first row with a label may be one of them.
    if (is_label(rows_[1].fields[0])) return first[0].empty() || (others.size() > 1 && counts_up(others));
    return rises && is_plain_ascii && others.size() > 1 && (others == side(/*is_last=*/false, 1) || counts_up(others));
  }

  /// The headings of the columns of numbers, as keywords, if the labels of the rows stand first or last.
  [[nodiscard]] std::vector<std::string> labels_beside(bool is_last) const {
    const auto n = static_cast<std::ptrdiff_t>(rows_.size());
    if (std::ssize(labels_) < n) return {};
    const auto first = is_last ? labels_.begin() : labels_.end() - n;
    return keywords_of({first, first + n});
  }

  void drop_label_column() {
    const std::size_t n = rows_.size();
    bool has_room = true;
    for (std::size_t i = 0; i < n; ++i)
      has_room = has_room && (rows_[i].fields.size() == n + 1 || rows_[i].fields.size() == i + 2);
    for (const bool is_last : {false, true}) {
      const std::vector<std::string> names = side(is_last, 0);
      const std::vector<std::string> columns = labels_beside(is_last);
      const bool repeats_labels = keywords_of(names) == columns;
      const bool is_index = !is_last && counts_up(names) && !is_label(rows_[0].fields.back());
      if (!(has_room && (repeats_labels || is_index)) && !std::all_of(names.begin(), names.end(), is_label)) continue;
      for (std::size_t i = 0; i < n && !repeats_labels; ++i) {
        const auto column = std::find(columns.begin(), columns.end(), keyword_of(names[i]));
        if (column != columns.end() && column != columns.begin() + static_cast<std::ptrdiff_t>(i))
          reader_.fail(rows_[i].line, "the rows have the columns' labels in another order; sort both alike");
      }
      if (!repeats_labels && is_index && n > 1 && last_column_sums_the_others(rows_, 0))
        reader_.fail(rows_[0].line,
                     "the first column may be labels, or the last one totals; remove the one that is no data");
      if (column_labels_ == n + 1 && !labels_[0].empty()) --column_labels_;  // One names the column of labels.
      for (TableRow& row : rows_) row.fields.erase(is_last ? row.fields.end() - 1 : row.fields.begin());
      notes_.push_back(std::string("The ") + (is_last ? "last" : "first") + " column was taken as labels.");
      return;
    }
  }

  Exact entry(std::size_t i, std::size_t j) {
    const std::string& field = rows_[i].fields[j];
    const std::string place = "row " + std::to_string(i + 1) + ", column " + std::to_string(j + 1) + " of the matrix";
    const auto fail = [&](const std::string& cause) { reader_.fail(rows_[i].line, cause + " (" + place + ")"); };
    if (field.empty()) fail("a cell is empty");
    Exact value;
    try {
      value = cells_.number(field, rows_[i].line);
    } catch (const InputError& error) {
      throw InputError(std::string(error.what()) + " (" + place + ")");
    }
    if (value.sign() < 0) fail("the probability " + in_quotes(field) + " is negative");
    if (radicand_ != 0 && value.radicand() != 0 && value.radicand() != radicand_) fail("two different fields");
    radicand_ = std::max(radicand_, value.radicand());
    return value;
  }

  TableReader reader_;
  CellReader cells_;
  std::vector<std::string>& notes_;
  std::vector<TableRow> rows_;
  std::vector<std::string> labels_;  ///< The last heading.
  std::size_t column_labels_ = 0;    ///< Its fields that name a column of numbers.
  std::int64_t radicand_ = 0;
};

}  // namespace

ExactMatrix read_matrix_table(std::string_view text, const std::string& file, std::vector<std::string>& notes) {
  return MatrixTable(text, file, notes).read();
}

}  // namespace cutdensity
