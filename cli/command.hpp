#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/config.hpp"
#include "verifier/verify.hpp"

namespace cutdensity::cli {

enum class ExitCode { done = 0, refuted = 1, bad_input = 2, inconclusive = 3, failed = 4 };

/// Where a command runs: in the program, or in another language's process.
struct Session {
  std::function<void(const std::string&)> print;  ///< Takes the command's output.
  std::function<void(const std::string&)> tell;   ///< Takes one line of a message.
  Control control = {};                           ///< What cancels the work, and what shows its progress.
  ProofHost* host = nullptr;
  std::map<std::string, std::string> documents = {};  ///< Bytes that stand in for the files of these names.
};

/// What the user typed after the command. Each accessor throws InputError, naming the option, on a bad value.
struct Arguments {
  std::vector<std::string> files;
  std::map<std::string, std::string> options;
  std::vector<std::string> replacements;  ///< Each value of --set.
  bool json = false;
  Session session;

  void print(const std::string& output) const { session.print(output); }
  void tell(const std::string& line) const { session.tell(line); }
  [[nodiscard]] std::string read(const std::string& path, std::size_t limit_mib) const;
  /// Whether this names a bundled config, and no constant is replaced.
  [[nodiscard]] bool is_bundled(const std::string& path) const;

  [[nodiscard]] std::optional<std::string> text(const std::string& option) const;
  [[nodiscard]] std::string required(const std::string& option) const;
  [[nodiscard]] std::optional<Exact> number(const std::string& option) const;
  [[nodiscard]] std::int64_t integer(const std::string& option, std::int64_t least, std::int64_t most,
                                     std::int64_t fallback) const;
  /// The index of the value among the keywords; the first one is the default.
  [[nodiscard]] std::size_t choice(const std::string& option, const std::vector<std::string>& keywords) const;
  /// The value split at its commas.
  [[nodiscard]] std::vector<std::string> list(const std::string& option) const;
  [[nodiscard]] std::optional<Terminals> terminals() const;
  /// --terminals as a list, with ranges such as 3..8. Without the option it has one empty entry.
  [[nodiscard]] std::vector<std::optional<Terminals>> terminals_list() const;
  /// --at, with --terminals.
  [[nodiscard]] EdgePoint point() const;
  [[nodiscard]] Settings settings() const;
  /// Reads a config, with the constants of --set.
  [[nodiscard]] Config config(const std::string& path, std::optional<Terminals> count,
                              const Control& reading = {}) const;
  [[nodiscard]] std::uint64_t seed() const;
  /// --threads, --time-limit, Ctrl-C and the progress line.
  [[nodiscard]] Control control() const;
  /// --output, checked now: it can be written, and it is none of the input files. Standard output, by any
  /// name, comes back as "-".
  [[nodiscard]] std::optional<std::string> output() const;

  /// Calls `work`, and puts the option's name before an InputError from it.
  template <class Work>
  static auto blame(const std::string& option, const Work& work) {
    try {
      return work();
    } catch (const InputError& error) {
      throw InputError(option + ": " + error.what());
    }
  }
};

struct Option {
  std::string name;
  std::string value;  ///< Empty for a flag.
  std::string help;
};

/// Describes a command once, for the parser, the help, the manual page and the shell's completion.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::string file;  ///< The name of its file argument, ending in "..." if it takes several. Empty if there is none.
  std::vector<Option> options;
  ExitCode (*run)(const Arguments&);
};

/// For reading, which gets a second more, so that even a time limit of 0 has something to report.
Control with_grace(Control control);

Option threads_option();
Option time_limit_option();
Option seed_option();
Option set_option();
Option terminals_option();

Command verify_command();
Command reproduce_command();
Command density_command();
Command simulate_command();
Command optimize_command();
Command solve_command();
Command realizable_command();
Command plot_command();
Command explain_command();
Command show_command();
Command list_command();

std::vector<Command> all_commands();

}  // namespace cutdensity::cli
