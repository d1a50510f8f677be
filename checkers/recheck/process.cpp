#include "process.hpp"

#include <fcntl.h>
#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstring>
#include <fstream>

#include "numbers.hpp"

namespace recheck {
namespace {

std::atomic<bool> guarded = false;
std::atomic<bool> interrupted = false;
bool as_json = false;
double deadline = HUGE_VAL;

[[noreturn]] void end_with(int code, std::string_view message, std::string_view output) {
  static std::atomic_flag ending;
  while (ending.test_and_set()) pause();
  const bool said = write(STDERR_FILENO, message.data(), message.size()) >= 0;
  _exit(write(STDOUT_FILENO, output.data(), output.size()) >= 0 && said ? code : 4);
}

[[noreturn]] void end_as_failed() {
  end_with(4, "cutdensity-recheck: out of memory or threads, or the program failed\n",
           as_json ? "{\"error\":\"out of memory or threads, or the program failed\",\"exit\":4}\n" : "");
}

void* allocated(void* block) {
  if (block == nullptr) end_as_failed();
  return block;
}

}  // namespace

void guard_exit_code(bool json) {
  as_json = json;
  if (guarded.exchange(true)) return;
  // FLINT would print its own message to standard output. GMP only aborts.
  __flint_set_memory_functions([](size_t size) { return allocated(std::malloc(size)); },
                               [](size_t count, size_t size) { return allocated(std::calloc(count, size)); },
                               [](void* old, size_t size) { return allocated(std::realloc(old, size)); }, std::free);
  static_cast<void>(std::atexit([] {
    if (guarded) end_as_failed();
  }));
  // GMP aborts when memory runs out.
  for (const int signal : {SIGABRT, SIGXCPU}) static_cast<void>(std::signal(signal, [](int) { end_as_failed(); }));
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE}) {
    static_cast<void>(std::signal(signal, [](int) {
      end_with(4, "cutdensity-recheck: the program crashed\n",
               as_json ? "{\"error\":\"the program crashed\",\"exit\":4}\n" : "");
    }));
  }
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
}

int release_exit_code(int code) {
  guarded = false;
  return code;
}

void stop_after(double seconds) {
  deadline = omp_get_wtime() + seconds;
  static_cast<void>(std::signal(SIGALRM, [](int) {
    end_with(3, "", as_json ? "{\"detail\":\"stopped\",\"verdict\":\"inconclusive\"}\n" : "inconclusive: stopped\n");
  }));
  alarm(static_cast<unsigned>(std::ceil(std::min(seconds, 1e9))) + 1);
  for (const int signal : {SIGINT, SIGTERM}) {
    static_cast<void>(std::signal(signal, [](int) {
      if (!interrupted.exchange(true)) alarm(1);
    }));
  }
}

bool should_stop() { return interrupted || omp_get_wtime() >= deadline; }

int default_threads() {
  double threads = omp_get_max_threads();
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getenv("OMP_NUM_THREADS") == nullptr && std::getline(groups, line);) {
    // The process's group and those above it, in version 2 and then in version 1.
    for (std::string path = line.substr(line.rfind(':') + 1) + "/"; path.find('/') != std::string::npos;) {
      path.erase(path.rfind('/'));
      double time = 0;
      double period = 0;
      if (line.starts_with("0:")) std::ifstream("/sys/fs/cgroup" + path + "/cpu.max") >> time >> period;
      if (line.find("cpu,") != std::string::npos || line.find("cpu:") != std::string::npos) {
        std::ifstream("/sys/fs/cgroup/cpu" + path + "/cpu.cfs_quota_us") >> time;
        std::ifstream("/sys/fs/cgroup/cpu" + path + "/cpu.cfs_period_us") >> period;
      }
      if (time > 0 && period > 0) threads = std::min(threads, std::ceil(time / period));
    }
  }
  return static_cast<int>(threads);
}

std::string read_text(const std::string& path) {
  const int file = path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY);
  std::string text;
  std::array<char, 1U << 16U> buffer = {};
  ssize_t count = -1;
  while (file >= 0 && (count = read(file, buffer.data(), buffer.size())) > 0) {
    text.append(buffer.data(), static_cast<std::size_t>(count));
    if (text.size() > 64U << 20U) throw BadInput("larger than the limit of 64 MiB");
  }
  if (count < 0) throw BadInput(std::string("cannot be read: ") + std::strerror(errno));
  // UTF-16, from a Windows shell. A result is ASCII.
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    text.erase(0, 2);
    std::erase(text, '\0');
  }
  return text;
}

}  // namespace recheck
