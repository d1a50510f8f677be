// The rows and fields of a table in a text file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/tables/cell_numbers.hpp"

namespace cutdensity {

struct TableRow {
  std::size_t line = 0;
  std::vector<std::string> fields;  ///< Trimmed unless quoted, and without empty ones at the end.
  bool starts_quoted = false;
  bool is_marked = false;  ///< It begins as a comment does.
};

/// Reads rows from CSV with commas, semicolons, tabs or bars, or from words between blanks, as the first lines
/// suggest. Fields may be quoted, and one in braces or parentheses stays whole. Empty rows and comments, which begin
/// with # or %, are skipped.
class TableReader {
 public:
  static constexpr char kBlanks = ' ';

  /// `text` is decoded, and must outlive the reader.
  TableReader(std::string_view text, std::string file, std::optional<char> separator = {});
  std::optional<TableRow> next();
  /// Leaves more to the caller: it keeps empty cells between tabs, and gives lines that may be comments too.
  std::optional<TableRow> next_as_written();
  [[nodiscard]] char separator() const { return separator_; }
  /// The fields of one line with commas, which is never a comment.
  static std::vector<std::string> split(std::string_view line, const std::string& name) {
    return TableReader(line, name, ',').take_row().fields;
  }

  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;

 private:
  TableRow take_row();
  std::string take_field();
  [[nodiscard]] bool at_comment() const;

  std::string_view rest_;
  std::string file_;
  char separator_ = kBlanks;
  std::size_t line_ = 1;
};

/// The length of the bracket with which the text begins, if that closes on its line. Otherwise 0. Python's strings
/// inside it are skipped.
std::size_t bracketed_length(std::string_view text);

/// The length of the Python string literal with which the text begins, or 0.
std::size_t python_string_length(std::string_view text);

/// A CSV field that a spreadsheet shows as text and never runs as a formula.
std::string csv_text(std::string_view text);

}  // namespace cutdensity
