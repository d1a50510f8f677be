#include "cli/last_resort.hpp"
#include "cli/program.hpp"
#include "io/platform.hpp"

namespace {

void guard(int count, char** words) { cutdensity::cli::guard_exit_code(cutdensity::cli::asks_for_json(count, words)); }

// A library's constructor may already run out of memory.
CUTDENSITY_CALL_FIRST(guard);

}  // namespace

int main(int count, char** words) {
  guard(count, words);
  const int code = cutdensity::cli::run_program(count, words);
  cutdensity::cli::release_exit_code();
  return code;
}
