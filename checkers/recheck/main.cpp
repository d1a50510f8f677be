#include <omp.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cstring>
#include <nlohmann/json.hpp>

#include "process.hpp"
#include "prover.hpp"

namespace {

int print_line(const std::string& text, int code) {
  if (std::cout << text << std::endl) return code;
  if (errno != EPIPE) std::cerr << "cutdensity-recheck: cannot write to standard output\n";
  return 4;
}

int fail(std::string message, int code, bool json) {
  std::replace_if(
      message.begin(), message.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  std::cerr << "cutdensity-recheck: " << message << '\n';
  return json ? print_line(nlohmann::json{{"error", message}, {"exit", code}}.dump(), code) : code;
}

/// Says what was proved, and so what was not.
std::string detail_for(const recheck::Statement& statement, const recheck::Outcome& outcome) {
  if (!statement.is_upper) {
    return outcome.detail + (outcome.code != 0 ? ""
                                               : ". The claim, " + to_string(statement.claim) +
                                                     ", is all that was proved: not the result's lower or upper");
  }
  std::string detail = outcome.detail;
  const std::size_t word = detail.find("the claim");
  if (word != std::string::npos) detail.replace(word, std::strlen("the claim"), "the result's upper");
  if (outcome.code != 0) return detail;
  return detail + (outcome.raised_by == 0 ? ", which did not have to be raised"
                                          : ", once that is raised by " + outcome.raised_by.get_str());
}

int run(int count, char** words, bool json) {
  std::string path;
  std::optional<std::string> claim;
  double seconds = 1e9;
  int threads = recheck::default_threads();
  bool print = false;
  CLI::App app("Proves the claim of a cutdensity result again, with other code and other arithmetic.",
               "cutdensity-recheck");
  app.footer("Example:\n  cutdensity verify 1.2965 --output result.json\n  cutdensity-recheck result.json");
  app.add_option("RESULT", path, "A result file, or - for standard input")->required();
  app.add_option_function<std::string>(
      "--claim", [&claim](const std::string& text) { claim = text; },
      "A decimal or a fraction to prove instead; none for the result's upper");
  app.add_option("--time-limit", seconds, "Give up after this many seconds")->check(CLI::NonNegativeNumber);
  app.add_option("--threads", threads, "Threads to use")->check(CLI::Range(1, 256));
  app.add_flag("--print", print, "Print the claim and the mixture as they were read");
  app.add_flag("--json")->description("Print one JSON object");
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) return fail(error.what() + std::string("; see --help"), 2, json);
    return print_line(json ? nlohmann::json{{"help", app.help()}}.dump() : app.help(), 0);
  }

  recheck::stop_after(seconds);
  omp_set_num_threads(threads);
  recheck::Outcome outcome;
  nlohmann::json report;
  try {
    const recheck::Statement statement = recheck::read_statement(recheck::read_text(path), claim);
    report["claim"] = to_string(statement.claim);
    report["subject"] = statement.is_upper ? "upper" : "claim";
    if (print) report["statement"] = to_string(statement);
    if (print && !json && !(std::cout << to_string(statement) << std::flush)) return print_line("", 4);
    outcome = recheck::prove(statement, recheck::should_stop);
    outcome.detail = detail_for(statement, outcome);
    if (std::any_of(statement.schemes.begin(), statement.schemes.end(),
                    [](const recheck::Scheme& scheme) { return scheme.term != nullptr; })) {
      outcome.detail += ". This is about the given formula: that it is the cut density of an algorithm is assumed";
      report["assumes"] = {"Each formula is the cut density of a rounding algorithm."};
    }
    if (statement.is_upper && outcome.code == 0) report["raised_by"] = outcome.raised_by.get_str();
  } catch (const recheck::BadInput& error) {
    return fail((path == "-" ? "standard input" : path) + ": " + error.what(), 2, json);
  } catch (const recheck::OutOfReach& error) {
    outcome = {3, error.what()};
  }
  alarm(0);
  if (outcome.code == 4) return fail(outcome.detail, 4, json);
  const char* verdict = outcome.code == 0 ? "certified" : (outcome.code == 1 ? "refuted" : "inconclusive");
  report.update({{"verdict", verdict}, {"detail", outcome.detail}});
  return print_line(json ? report.dump() : verdict + (": " + outcome.detail), outcome.code);
}

bool asks_for_json(int count, char** words) {
  return std::find(words + 1, words + count, std::string_view("--json")) != words + count;
}

#if defined(__linux__)
// The loader calls this before any library's constructor, which may already run out of memory.
[[gnu::section(".preinit_array"), gnu::used]] constexpr void (*kGuard)(int, char**) = [](int count, char** words) {
  recheck::guard_exit_code(asks_for_json(count, words));
};
#endif

}  // namespace

int main(int count, char** words) try {
  recheck::guard_exit_code(asks_for_json(count, words));
  return recheck::release_exit_code(run(count, words, asks_for_json(count, words)));
} catch (...) {
  return 4;  // The guard says why.
}
