#pragma once

#include <string_view>

#include "realizability/realizability.hpp"

namespace cutdensity {

struct MatrixFile {
  ExactMatrix joint;      ///< Square, nonnegative, and with sum exactly 1.
  bool rescaled = false;  ///< Whether the sum as given missed 1 slightly.
};

/// Reads a joint distribution: JSON rows, alone or under "matrix", or CSV with or without a row and a column of labels.
/// Throws InputError with file, place and cause.
MatrixFile parse_matrix(std::string_view bytes, const std::string& file);

}  // namespace cutdensity
