#include "cli/program.hpp"

#include <CLI/CLI.hpp>
#include <csignal>

#include "base/text/text.hpp"
#include "cli/failure.hpp"
#include "io/json_output.hpp"
#include "io/version.hpp"

namespace cutdensity::cli {
namespace {

// CLI11 gives words such as [a,b], {} and ++ a meaning of their own. It sees each word that is no option behind this
// mark, which no argument can hold.
constexpr char kPlainWord = '\0';

std::string unmarked(const std::string& word) { return word.starts_with(kPlainWord) ? word.substr(1) : word; }

void describe(CLI::App& app, const Command& command, Arguments& arguments) {
  CLI::App* sub = app.add_subcommand(command.name, command.summary);
  sub->footer("Example:\n  " + command.example);
  if (!command.file.empty()) {
    const bool several = command.file.ends_with("...");
    const std::string name = command.file.substr(0, command.file.find('.'));
    const std::string help = name == "CONFIG" ? "A file, a bundled config's name, or - for standard input"
                                              : "A file, or - for standard input";
    const auto store = [&arguments](const CLI::results_t& paths) {
      std::transform(paths.begin(), paths.end(), std::back_inserter(arguments.files), unmarked);
      return true;
    };
    sub->add_option(name, store, help)->required()->expected(1, several ? -1 : 1)->allow_extra_args(several);
  }
  for (const Option& option : command.options) {
    if (option.name == "--set") {
      const auto add = [&arguments](const CLI::results_t& values) {
        std::transform(values.begin(), values.end(), std::back_inserter(arguments.replacements), unmarked);
        return true;
      };
      sub->add_option(option.name, add, option.help)->type_name(option.value)->take_all();
      continue;
    }
    if (option.value.empty()) {
      sub->add_flag_callback(
          option.name, [&arguments, name = option.name] { arguments.options[name] = ""; }, option.help);
      continue;
    }
    const auto store = [&arguments, name = option.name](const std::string& value) {
      arguments.options[name] = unmarked(value);
    };
    sub->add_option_function<std::string>(option.name, store, option.help)->type_name(option.value);
  }
  sub->add_flag("--json")->description("Print one JSON object");
}

ExitCode run(int count, char** words, Arguments& arguments) {
  CLI::App app(
      "Proves approximation ratios for Multiway Cut: it bounds the cut density of a mixture of rounding schemes.",
      "cutdensity");
  app.footer(
      "Example:\n  cutdensity verify 1.2965\n\nExit codes: 0 proved or done, 1 refuted, 2 bad input, 3 inconclusive, 4 "
      "failed.");
  app.set_version_flag("--version", std::string("cutdensity ") + kVersion);
  app.require_subcommand(1);
  const std::vector<Command> commands = all_commands();
  std::vector<std::string> names;
  for (const Command& command : commands) {
    describe(app, command, arguments);
    names.push_back(command.name);
  }
  if (count > 1 && words[1][0] != '-') choose_keyword(words[1], names, "command");
  std::vector<std::string> reversed;
  for (int i = count - 1; i > 0; --i) {
    const bool is_known = words[i][0] == '-' || std::find(names.begin(), names.end(), words[i]) != names.end();
    reversed.push_back(is_known ? words[i] : kPlainWord + std::string(words[i]));
  }
  app.allow_extras();
  for (CLI::App* sub : app.get_subcommands(nullptr)) sub->allow_extras();
  try {
    app.parse(reversed);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError(std::string(error.what()) + "; see --help");
    std::ostringstream help;
    app.exit(error, help);
    print(arguments.json ? json_text({{"help", help.str()}}) : help.str());
    return ExitCode::done;
  }
  for (const std::string& extra : app.remaining(true)) {
    if (extra != "--" && extra != "--json")
      throw InputError("the argument " + in_quotes(unmarked(extra)) + " was not expected; see --help");
  }
  const Command& chosen = *std::find_if(commands.begin(), commands.end(),
                                        [&app](const Command& command) { return app.got_subcommand(command.name); });
  // A command that cannot stop early is left to the signal's own effect.
  const auto is_time_limit = [](const Option& option) { return option.name == time_limit_option().name; };
  if (std::any_of(chosen.options.begin(), chosen.options.end(), is_time_limit)) stop_at_signals();
  return chosen.run(arguments);
}

}  // namespace

bool asks_for_json(int count, char** words) {
  char** const options_end = std::find(words + 1, words + count, std::string_view("--"));
  return std::find(words + 1, options_end, std::string_view("--json")) != options_end;
}

int run_program(int count, char** words, ProofHost* host) try {
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));  // A closed pipe is then an ordinary write error,
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // and so is a file size limit.
  Arguments arguments;
  arguments.json = asks_for_json(count, words);
  arguments.session = console_session();
  arguments.session.host = host;
  try {
    return static_cast<int>(run(count, words, arguments));
  } catch (...) {
    const Failure failure = report_failure(arguments.session);
    if (arguments.json) print(json_text({{"error", failure.message}, {"exit", static_cast<int>(failure.code)}}));
    return static_cast<int>(failure.code);
  }
} catch (...) {
  return static_cast<int>(ExitCode::failed);
}

}  // namespace cutdensity::cli
