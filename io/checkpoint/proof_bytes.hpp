// The state of an adaptive proof as bytes, for checkpoints and for other processes. They are read back only by the same
// version on the same kind of processor.
#pragma once

#include <string>
#include <string_view>

#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {

/// Differs between builds that would misread each other's bytes.
std::string bytes_signature();

// The readers throw InputError for bytes that end too soon or too late.
std::string bytes_of(const Batch& batch);
Batch batch_from(std::string_view bytes);

std::string bytes_of(const std::vector<TaskOutcome>& outcomes);
std::vector<TaskOutcome> outcomes_from(std::string_view bytes);

/// The progress on each plan so far.
std::string bytes_of(const std::vector<Progress>& plans);
std::vector<Progress> progress_from(std::string_view bytes);

}  // namespace cutdensity
