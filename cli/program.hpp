#pragma once

#include "cli/command.hpp"

namespace cutdensity::cli {

/// It is looked for first, so that an error in the other arguments is JSON too.
bool asks_for_json(int count, char** words);

/// Runs the command that the words name, reports any failure, and returns the exit code. `verify` uses the host.
int run_program(int count, char** words, ProofHost* host = nullptr);

}  // namespace cutdensity::cli
