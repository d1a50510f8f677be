#include "tools/realizability/matrix_file.hpp"

#include "base/text/number_reader.hpp"
#include "base/text/text.hpp"
#include "densities/threshold_density.hpp"
#include "tools/realizability/matrix_table.hpp"

namespace cutdensity {
namespace {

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

}  // namespace

MatrixFile parse_matrix(std::string_view bytes, const std::string& file) {
  const std::string text = decode_text(bytes, file);
  const bool is_json = trimmed(text).find_first_of("[{/") == 0 || keyword_of(file).ends_with(".json");
  MatrixFile result;
  result.joint =
      is_json ? read_json_matrix(JsonDocument(text, file).root()) : read_matrix_table(text, file, result.notes);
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
