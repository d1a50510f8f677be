// A matrix in CSV, among its titles, labels and totals.
#pragma once

#include "tools/realizability/realizability.hpp"

namespace cutdensity {

inline constexpr const char* kTooManyValues = "more than the limit of 128 values";

inline std::string not_square(std::size_t entries, std::size_t rows) {
  return "this row has " + std::to_string(entries) + " entries, but the matrix has " + std::to_string(rows) +
         " rows; it must be square";
}

/// Adds a note for each row or column that it takes as no data. Throws InputError with file, line and cause.
ExactMatrix read_matrix_table(std::string_view text, const std::string& file, std::vector<std::string>& notes);

}  // namespace cutdensity
