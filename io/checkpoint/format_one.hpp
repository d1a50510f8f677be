// Reads checkpoints of format 1, which release 1.2.0 wrote.
#pragma once

#include "io/checkpoint/proof_bytes.hpp"

namespace cutdensity {

/// Its second line, on x86-64 and arm64.
inline constexpr std::string_view kFormatOneLine = "version 1.2.0, little-endian, sizes 232 48 168 376";

/// Reads what follows the mixture: a line that lists the plans, and the progress of the first few.
/// Throws InputError if it is malformed.
std::vector<SavedAttempt> attempts_from_format_one(std::string_view bytes);

}  // namespace cutdensity
