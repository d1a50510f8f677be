#include "cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>

#include "base/text/text.hpp"
#include "io/output_file.hpp"

namespace cutdensity::cli {
namespace {

std::atomic<bool> interrupt_requested = false;
bool progress_on_screen = false;

void on_interrupt(int signal) {
  // A terminal and a wrapper may each pass the same Ctrl-C on, so a repeat counts only after a while.
  static std::atomic<std::int64_t> first_time = 0;
  timespec now = {};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (!interrupt_requested.exchange(true)) first_time = milliseconds;
  if (signal == SIGINT && milliseconds - first_time > 300) _exit(3);
}

void write_error_stream(const std::string& text) { static_cast<void>(std::fputs(text.c_str(), stderr)); }

void clear_progress() {
  if (progress_on_screen) write_error_stream("\r\033[K");
  progress_on_screen = false;
}

std::size_t width_of(const std::string& text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80; }));
}

}  // namespace

void stop_at_signals() {
  struct sigaction action = {};
  action.sa_handler = on_interrupt;  // Without SA_RESTART, so that a read from a terminal is interrupted too.
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void request_stop() { interrupt_requested = true; }

Session console_session() {
  Session session = {print, print_message};
  session.control.cancel = &interrupt_requested;
  if (isatty(STDERR_FILENO) == 0) return session;
  session.control.progress = [last = Control::Clock::now()](const std::string& line) mutable {
    if (Control::Clock::now() - last < std::chrono::milliseconds(150)) return;
    last = Control::Clock::now();
    write_error_stream("\r\033[K" + line.substr(0, 79));
    progress_on_screen = true;
  };
  return session;
}

void print(const std::string& text) {
  clear_progress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  if (errno == EPIPE) throw ClosedPipe();
  throw MachineError("cannot write to standard output");
}

void print_message(const std::string& line) {
  clear_progress();
  write_error_stream("cutdensity: " + printable(line) + "\n");
}

std::string table_text(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(printable(row[i])));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      text += cell + std::string(widths[i] + 2 - width_of(cell), ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace cutdensity::cli
