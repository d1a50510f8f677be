// Writes the manual page and bash's completion from the table of commands: manual PAGE SCRIPT COMPLETION.
// The completion is the table as a shell function, and then SCRIPT.

#include <fmt/format.h>

#include <cstdio>
#include <sstream>

#include "base/text/files.hpp"
#include "cli/command.hpp"
#include "io/output_file.hpp"
#include "io/version.hpp"

namespace cutdensity::cli {
namespace {

std::string roff(const std::string& text) {
  std::string escaped;
  for (const char c : text) escaped += c == '-' ? "\\-" : (c == '\'' ? "\\(aq" : std::string(1, c));
  return escaped;
}

std::string manual_page() {
  std::string page = fmt::format(R"(.\" -*- coding: UTF-8 -*-
.TH CUTDENSITY 1 "" "cutdensity {}"
.SH NAME
cutdensity, cutdensity\-recheck \- prove approximation ratios for Multiway Cut
.SH SYNOPSIS
.B cutdensity
.I COMMAND
[\fIOPTION\fR]...
.br
.B cutdensity\-recheck
.I RESULT
.SH DESCRIPTION
Bounds the cut density of a mixture of rounding schemes over the whole simplex, in exact or outward-rounded arithmetic.
A CONFIG is a file, the name of a bundled config, or \- for standard input.
Every command takes \fB\-\-help\fR, and \fB\-\-json\fR to print one JSON object.
.PP
.B cutdensity\-recheck
proves the claim of a result again, with other code; see its \fB\-\-help\fR.
.SH COMMANDS
)",
                                 kVersion);
  for (const Command& command : all_commands()) {
    page += fmt::format(".SS {} {}\n{}.\n", command.name, command.file, roff(command.summary));
    for (const Option& option : command.options)
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.name), option.value, roff(option.help));
    page += ".PP\n.EX\n" + roff(command.example) + "\n.EE\n";
  }
  return page + R"(.SH EXIT STATUS
0 proved or done, 1 refuted, 2 bad input, 3 inconclusive, 4 the program or the machine failed.
.SH SEE ALSO
The manual in share/doc/cutdensity, and the schemas and configs in share/cutdensity.
)";
}

/// The words that an option takes; or FILE, CONFIG or NONE.
std::string values_of(const Option& option) {
  if (option.value == "FILE" || option.value == "CONFIG") return option.value;
  std::string words;
  if (option.value == "TYPE,...") {
    for (const SchemeType type : kConfigSchemeTypes) words += name_of(type) + " ";
  }
  // In "K|any" the capitals stand for a value, and the rest for itself.
  std::istringstream choices(option.value);
  for (std::string word; std::getline(choices, word, '|');) {
    if (std::islower(word[0]) != 0) words += word + " ";
  }
  return words.empty() ? "NONE" : words;
}

std::string completion_table() {
  std::vector<Command> commands = all_commands();
  std::string names;
  for (const Command& command : commands) names += command.name + " ";
  commands.push_back({"recheck",
                      "",
                      "",
                      "RESULT",
                      {{"--claim", "X", ""}, time_limit_option(), threads_option(), {"--print", "", ""}},
                      nullptr});
  std::string cases;
  std::string value_cases;
  for (const Command& command : commands) {
    std::string options = "--help --json";
    for (const Option& option : command.options) {
      options += " " + option.name;
      if (!option.value.empty())
        value_cases += fmt::format("    '{} {}') value='{}' ;;\n", command.name, option.name, values_of(option));
    }
    const char* operand = command.file.empty() ? "" : (command.file.starts_with("CONFIG") ? "CONFIG" : "FILE");
    cases += fmt::format("    {}) options='{}' operand={} ;;\n", command.name, options, operand);
  }
  return fmt::format(
      "_cutdensity_table() {{\n  commands='{}--help --version'\n  case $1 in\n{}  esac\n  case \"$1 $2\" in\n{}  "
      "esac\n}}\n",
      names, cases, value_cases);
}

}  // namespace
}  // namespace cutdensity::cli

int main(int count, char** words) try {
  if (count != 4) return 2;
  cutdensity::write_file(words[1], cutdensity::cli::manual_page());
  cutdensity::write_file(words[3], cutdensity::cli::completion_table() + cutdensity::read_file(words[2], 1));
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 4;
}
