#include "tools/realizability/matrix_file.hpp"

#include "base/text/number_reader.hpp"
#include "base/text/text.hpp"
#include "densities/threshold_density.hpp"
#include "tools/tables/table.hpp"

namespace cutdensity {
namespace {

constexpr const char* kTooManyValues = "more than the limit of 128 values";

std::string not_square(std::size_t entries, std::size_t rows) {
  return "this row has " + std::to_string(entries) + " entries, but the matrix has " + std::to_string(rows) +
         " rows; it must be square";
}

ExactMatrix read_json_matrix(const JsonValue& root) {
  NumberReader numbers;
  JsonValue list = root;
  if (root.kind() == JsonKind::object) {
    const auto members = root.members({"matrix", "constants", "name", "source", "comment"}, "");
    if (!members[0]) root.fail("the key \"matrix\" is missing");
    if (members[1]) numbers.define(*members[1]);
    list = *members[0];
  }
  const std::vector<JsonValue> rows = list.entries(JsonKind::array, "a list of rows");
  if (rows.empty() || rows.size() > kMostValues) list.fail(rows.empty() ? "the matrix is empty" : kTooManyValues);
  ExactMatrix joint;
  for (const JsonValue& row : rows) {
    const std::vector<JsonValue> entries = row.entries(JsonKind::array, "a row: a list of numbers");
    if (entries.size() != rows.size()) row.fail(not_square(entries.size(), rows.size()));
    joint.emplace_back();
    for (const JsonValue& entry : entries) {
      joint.back().push_back(numbers.read(entry));
      if (joint.back().back().sign() < 0) entry.fail("a probability is negative");
    }
  }
  return joint;
}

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
  MatrixTable(TableReader reader, std::vector<std::string>& notes) : reader_(std::move(reader)), notes_(notes) {
    while (std::optional<TableRow> row = reader_.next()) {
      if (rows_.size() > kMostValues + 1 || row->fields.size() > kMostValues + 2)
        reader_.fail(row->line, kTooManyValues);
      // Titles, and most rows of labels, have no number.
      const bool is_heading = rows_.empty() && std::all_of(row->fields.begin(), row->fields.end(), is_label);
      rows_.push_back(std::move(*row));
      if (is_heading) drop_heading();
    }
    if (rows_.empty()) reader_.fail(1, "the file has no row of numbers");
    drop_empty_columns(rows_);
    if (has_numeric_labels()) drop_heading();
    drop_label_column();
    if (rows_.size() > kMostValues) reader_.fail(rows_.back().line, kTooManyValues);
  }

  ExactMatrix read() {
    const std::size_t n = rows_.size();
    bool is_triangle = n > 1;
    for (std::size_t i = 0; i < n; ++i) is_triangle = is_triangle && rows_[i].fields.size() == i + 1;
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
      return counts_up(first) || (first == side(false, 1) && rows_[1].fields.size() == rows_.size());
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
    return is_label(rows_[1].fields[0]) || std::any_of(others.begin(), others.end(), is_label) ||
           (rises && is_plain_ascii && others.size() > 1 && (others == side(false, 1) || counts_up(others)));
  }

  void drop_label_column() {
    const std::size_t n = rows_.size();
    bool has_room = true;
    for (std::size_t i = 0; i < n; ++i)
      has_room = has_room && (rows_[i].fields.size() == n + 1 || rows_[i].fields.size() == i + 2);
    for (const bool is_last : {false, true}) {
      const std::vector<std::string> names = side(is_last, 0);
      const bool repeats_labels =
          std::search(labels_.begin(), labels_.end(), names.begin(), names.end()) != labels_.end();
      const bool is_index = !is_last && counts_up(names) && !is_label(rows_[0].fields.back());
      if (!(has_room && (repeats_labels || is_index)) && !std::all_of(names.begin(), names.end(), is_label)) continue;
      if (!repeats_labels && labels_.size() >= n &&
          std::is_permutation(names.begin(), names.end(), labels_.end() - static_cast<std::ptrdiff_t>(n)))
        reader_.fail(rows_[0].line, "the rows have the columns' labels in another order");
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
      value = reader_.number(field, rows_[i].line);
    } catch (const InputError& error) {
      throw InputError(std::string(error.what()) + " (" + place + ")");
    }
    if (value.sign() < 0) fail("the probability " + in_quotes(field) + " is negative");
    if (radicand_ != 0 && value.radicand() != 0 && value.radicand() != radicand_) fail("two different fields");
    radicand_ = std::max(radicand_, value.radicand());
    return value;
  }

  TableReader reader_;
  std::vector<std::string>& notes_;
  std::vector<TableRow> rows_;
  std::vector<std::string> labels_;  ///< The last heading.
  std::int64_t radicand_ = 0;
};

}  // namespace

MatrixFile parse_matrix(std::string_view bytes, const std::string& file) {
  const std::string text = decode_text(bytes, file);
  const bool is_json = trimmed(text).find_first_of("[{/") == 0 || keyword_of(file).ends_with(".json");
  MatrixFile result;
  result.joint = is_json ? read_json_matrix(JsonDocument(text, file).root())
                         : MatrixTable(TableReader(text, file), result.notes).read();
  Exact total;
  for (const std::vector<Exact>& row : result.joint) {
    for (const Exact& entry : row) total += entry;
    if (total.bits() > kMaxSumBits)
      throw InputError(file + ": the sum of the entries is past the limit of 131072 bits");
  }
  if (total.is_zero()) throw InputError(file + ": all entries are 0, so this is no distribution");
  if (total != 1) {
    const std::string sum = total.text().size() <= 40 ? total.text() : "about " + total.decimal(12, Rounding::nearest);
    result.notes.push_back("The entries were rescaled exactly to sum to 1; as given, their sum is " + sum + ".");
  }
  for (std::vector<Exact>& row : result.joint) {
    for (Exact& entry : row) entry /= total;
  }
  return result;
}

}  // namespace cutdensity
