#include "cli/last_resort.hpp"
#include "cli/program.hpp"

namespace cutdensity::cli {
namespace {

// The loader calls this before any library's constructor, which may already run out of memory.
[[gnu::section(".preinit_array"), gnu::used]] constexpr void (*kGuard)(int, char**) = [](int count, char** words) {
  guard_exit_code(asks_for_json(count, words));
};

}  // namespace
}  // namespace cutdensity::cli

int main(int count, char** words) {
  const int code = cutdensity::cli::run_program(count, words);
  cutdensity::cli::release_exit_code();
  return code;
}
