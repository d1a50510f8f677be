#pragma once

#include <string_view>

#include "tools/realizability/realizability.hpp"

namespace cutdensity {

struct MatrixFile {
  ExactMatrix joint;               ///< Square, nonnegative, and with sum exactly 1.
  std::vector<std::string> notes;  ///< What was rescaled, or taken as labels.
};

/// Reads a nonnegative matrix, and scales it to a joint distribution: JSON rows, alone or under "matrix", or CSV with
/// or without a row and a column of labels. Throws InputError with file, place and cause.
MatrixFile parse_matrix(std::string_view bytes, const std::string& file);

}  // namespace cutdensity
