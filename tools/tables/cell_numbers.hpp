// The numbers in the cells of a table.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/numeric/exact.hpp"

namespace cutdensity {

/// Reads the numbers of one file.
class CellReader {
 public:
  explicit CellReader(std::string file) : file_(std::move(file)) {}

  /// A cell's exact value. A decimal comma is read as one if it can be nothing else. In a file that has one, 1.200 is
  /// refused.
  [[nodiscard]] Exact number(const std::string& field, std::size_t line);
  /// Throws InputError with file, line and cause.
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;

 private:
  std::string file_;
  bool has_decimal_comma_ = false;
  std::optional<std::pair<std::size_t, std::string>> grouped_by_point_;  ///< The last cell like 1.200, with its line.
};

/// Whether the text is a number, or is meant as one: it begins like one and is no date, or says "nan" or "inf".
bool is_meant_as_number(std::string_view field);

/// Whether it is a finite number as it stands, or with a decimal comma. "10s" is not.
bool is_number(std::string_view field);

/// If the text begins as Fraction(1, 3) or np.float64(2.5) does, the length of that name. Otherwise 0.
std::size_t number_function_length(std::string_view text);

}  // namespace cutdensity
