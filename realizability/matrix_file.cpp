#include "realizability/matrix_file.hpp"

#include "densities/threshold_density.hpp"
#include "text/number_reader.hpp"
#include "text/table.hpp"
#include "text/text.hpp"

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

ExactMatrix read_csv_matrix(TableReader reader) {
  std::vector<TableRow> rows;
  while (std::optional<TableRow> row = reader.next()) {
    // Titles and a row of labels have no number, or a blank corner.
    const bool starts_with_text = !is_meant_as_number(row->fields[0]);
    const bool is_heading =
        rows.empty() && starts_with_text &&
        (row->fields[0].empty() || std::none_of(row->fields.begin(), row->fields.end(), is_meant_as_number));
    if (rows.size() > kMostValues || row->fields.size() > kMostValues + 1) reader.fail(row->line, kTooManyValues);
    if (!is_heading) rows.push_back(std::move(*row));
  }
  if (rows.empty()) reader.fail(1, "the file has no row of numbers");
  drop_empty_columns(rows);
  // A first row that counts 0, 1, ... or 1, 2, ... is labels where it would make one row too many.
  const auto counts_up = [](const std::vector<std::string>& fields, std::size_t skip) {
    for (std::size_t i = skip; i < fields.size(); ++i) {
      if (fields[i] != std::to_string(i - skip + (fields[skip] == "0" ? 0 : 1))) return false;
    }
    return true;
  };
  const std::vector<std::string>& first = rows[0].fields;
  const bool has_corner = !is_meant_as_number(first[0]) && first.size() == rows.size() && rows.size() > 1;
  if (has_corner || (first.size() + 1 == rows.size() && counts_up(first, 0))) rows.erase(rows.begin());

  const auto labelled = [&rows](const TableRow& row) { return row.fields.size() == rows.size() + 1; };
  std::vector<std::string> first_column;
  first_column.reserve(rows.size());
  for (const TableRow& row : rows) first_column.push_back(row.fields[0]);
  const bool has_labels = std::all_of(rows.begin(), rows.end(), labelled) &&
                          (!is_meant_as_number(first_column[0]) || counts_up(first_column, 0));
  if (rows.size() > kMostValues) reader.fail(rows.back().line, kTooManyValues);
  ExactMatrix joint;
  std::int64_t radicand = 0;
  for (const TableRow& row : rows) {
    if (!has_labels && row.fields.size() != rows.size())
      reader.fail(row.line, not_square(row.fields.size(), rows.size()));
    joint.emplace_back();
    for (std::size_t i = has_labels ? 1 : 0; i < row.fields.size(); ++i) {
      const Exact entry = reader.number(row.fields[i], row.line);
      if (entry.sign() < 0) reader.fail(row.line, "the probability " + in_quotes(row.fields[i]) + " is negative");
      if (radicand != 0 && entry.radicand() != 0 && entry.radicand() != radicand)
        reader.fail(row.line, "two different fields");
      radicand = std::max(radicand, entry.radicand());
      joint.back().push_back(entry);
    }
  }
  return joint;
}

}  // namespace

MatrixFile parse_matrix(std::string_view bytes, const std::string& file) {
  const std::string text = decode_text(bytes, file);
  const bool is_json = trimmed(text).find_first_of("[{/") == 0 || keyword_of(file).ends_with(".json");
  MatrixFile result = {is_json ? read_json_matrix(JsonDocument(text, file).root())
                               : read_csv_matrix(TableReader(text, file))};
  Exact total;
  for (const std::vector<Exact>& row : result.joint) {
    for (const Exact& entry : row) total += entry;
    if (total.bits() > kMaxSumBits)
      throw InputError(file + ": the sum of the entries is past the limit of 131072 bits");
  }
  require_close_mass(file + ": the sum of the probabilities is", total, 1);
  result.rescaled = total != 1;
  for (std::vector<Exact>& row : result.joint) {
    for (Exact& entry : row) entry /= total;
  }
  return result;
}

}  // namespace cutdensity
