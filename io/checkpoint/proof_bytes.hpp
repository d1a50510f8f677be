// The state of an adaptive proof as bytes, for checkpoints and for other processes. docs/checkpoints.md defines them,
// field by field. Checkpoints are stored data: a change here needs a new format number, and a reader for the old one.
#pragma once

#include <string>
#include <string_view>

#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity {

struct SavedAttempt {
  Plan plan;
  Progress progress;
};

// The readers throw InputError for malformed bytes.

std::string bytes_of(const std::vector<SavedAttempt>& attempts);
std::vector<SavedAttempt> attempts_from(std::string_view bytes);

std::string bytes_of(const Plan& plan);
Plan plan_from(std::string_view bytes);

std::string bytes_of(const Batch& batch);
Batch batch_from(std::string_view bytes);

std::string bytes_of(const std::vector<TaskOutcome>& outcomes);
std::vector<TaskOutcome> outcomes_from(std::string_view bytes);

}  // namespace cutdensity
