#include "tests/bench/measure.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "io/platform.hpp"

namespace cutdensity::bench {

Measurement measure_once(const std::string& program, const std::string& arguments) {
  std::vector<std::string> words = {program};
  std::istringstream stream(arguments);
  for (std::string word; stream >> word;) words.push_back(word);
  std::vector<char*> pointers(words.size() + 1);
  std::transform(words.begin(), words.end(), pointers.begin(), [](std::string& word) { return word.data(); });
  platform::release_free_memory();  // What this process holds at the fork counts toward the peak of the child.
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    dup2(open("output.txt", O_WRONLY | O_CREAT | O_TRUNC, 0644), STDOUT_FILENO);
    execv(pointers[0], pointers.data());
    _exit(127);
  }
  int status = -1;
  rusage usage = {};
  if (child < 0 || wait4(child, &status, 0, &usage) != child) throw std::runtime_error("cannot run " + program);
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          static_cast<double>(usage.ru_maxrss) / 1024, status == 0};
}

Measurement measure(const std::string& program, const std::string& arguments) {
  std::vector<Measurement> runs;
  for (double spent = 0; runs.size() < 21 && (spent < 4 || runs.size() % 2 == 0); spent += runs.back().seconds) {
    runs.push_back(measure_once(program, arguments));
    if (!runs.back().succeeded) throw std::runtime_error("a run of " + program + " failed");
  }
  std::sort(runs.begin(), runs.end(), [](const Measurement& a, const Measurement& b) { return a.seconds < b.seconds; });
  return runs[runs.size() / 2];
}

}  // namespace cutdensity::bench
