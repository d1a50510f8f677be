#include "cli/last_resort.hpp"

#include <gmp.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "cli/command.hpp"

namespace cutdensity::cli {
namespace {

std::atomic<bool> guarded = false;
bool failure_as_json = false;

/// It allocates nothing, so it is safe in a signal handler.
[[noreturn]] void end_as_failed(std::string_view cause) {
  static std::atomic_flag ending;
  while (ending.test_and_set()) pause();  // Another thread is already doing it.
  const auto say = [cause](int stream, std::string_view before, std::string_view after) {
    for (const std::string_view text : {before, cause, after}) {
      if (write(stream, text.data(), text.size()) < 0) return;
    }
  };
  say(STDERR_FILENO, "cutdensity: ", "\n");
  if (failure_as_json) say(STDOUT_FILENO, "{\"error\": \"", "\", \"exit\": 4}\n");
  _exit(static_cast<int>(ExitCode::failed));
}

void* allocated(void* block) {
  if (block == nullptr) end_as_failed("out of memory");
  return block;
}

}  // namespace

void guard_exit_code(bool json) {
  failure_as_json = json;
  if (guarded.exchange(true)) return;
  mp_set_memory_functions(
      [](std::size_t size) { return allocated(std::malloc(size)); },
      [](void* block, std::size_t, std::size_t size) { return allocated(std::realloc(block, size)); }, nullptr);
  static_cast<void>(std::atexit([] {
    if (guarded) end_as_failed("a library gave up, probably for lack of memory or threads; try fewer --threads");
  }));

  static std::array<char, 1U << 16U> room;  // For the handler, when it is the stack that cannot grow.
  stack_t stack = {};                       // Systems differ in the order of its members.
  stack.ss_sp = room.data();
  stack.ss_size = room.size();
  sigaltstack(&stack, nullptr);
  struct sigaction action = {};
  action.sa_handler = [](int signal) {
    end_as_failed(signal == SIGABRT ? "the program crashed (it was aborted); please report this command and its input"
                                    : "the program crashed (a fault in its code); please report this "
                                      "command and its input");
  };
  action.sa_flags = SA_ONSTACK;
  for (const int signal : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigaction(signal, &action, nullptr);
  action.sa_handler = [](int) { end_as_failed("the limit on processor time was reached"); };
  sigaction(SIGXCPU, &action, nullptr);
}

void release_exit_code() { guarded = false; }

}  // namespace cutdensity::cli
