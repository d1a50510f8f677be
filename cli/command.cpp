#include "cli/command.hpp"

#include "base/text/expression.hpp"
#include "base/text/files.hpp"
#include "base/text/text.hpp"
#include "io/config.hpp"
#include "io/output_file.hpp"
#include "tools/tables/table.hpp"

namespace cutdensity::cli {

std::optional<std::string> Arguments::text(const std::string& option) const {
  const auto found = options.find(option);
  if (found == options.end()) return std::nullopt;
  return found->second;
}

std::string Arguments::required(const std::string& option) const {
  const std::optional<std::string> value = text(option);
  if (!value) throw InputError(option + " is required; see --help");
  return *value;
}

std::optional<Exact> Arguments::number(const std::string& option) const {
  const std::optional<std::string> value = text(option);
  if (!value) return std::nullopt;
  return blame(option, [&] { return parse_number(*value); });
}

std::int64_t Arguments::integer(const std::string& option, std::int64_t least, std::int64_t most,
                                std::int64_t fallback) const {
  const std::optional<std::string> given = text(option);
  const Exact value = given ? blame(option, [&] { return parse_count(*given); }) : Exact(fallback);
  if (!value.is_integer() || value < least || value > most) {
    throw InputError(option + ": expected a whole number from " + std::to_string(least) + " to " +
                     std::to_string(most));
  }
  return value.to_integer();
}

std::size_t Arguments::choice(const std::string& option, const std::vector<std::string>& keywords) const {
  return blame(option, [&] { return choose_keyword(text(option).value_or(keywords[0]), keywords, "value"); });
}

std::vector<std::string> Arguments::list(const std::string& option) const {
  const std::optional<std::string> value = text(option);
  if (!value) return {};
  if (trimmed(*value).empty() || trimmed(*value).ends_with(',')) throw InputError(option + ": an item is empty");
  return TableReader::split(*value, option);
}

std::optional<Terminals> Arguments::terminals() const {
  const std::optional<std::string> value = text("--terminals");
  if (!value) return std::nullopt;
  return blame("--terminals", [&] { return parse_terminals(*value); });
}

std::vector<std::optional<Terminals>> Arguments::terminals_list() const {
  constexpr std::int64_t kMostRows = 1000;
  std::vector<std::optional<Terminals>> all;
  for (const std::string& item : list("--terminals")) {
    blame("--terminals", [&] {
      const std::size_t dots = item.find("..");
      const Terminals first = parse_terminals(item.substr(0, dots));
      const Terminals last = dots == std::string::npos ? first : parse_terminals(item.substr(dots + 2));
      if (last.count() < first.count() || (first.is_any() && dots != std::string::npos))
        throw InputError("a range runs from a number up to a number, as in 3..8");
      if (last.count() - first.count() + std::ssize(all) >= kMostRows)
        throw InputError("more than the limit of 1000 numbers of terminals");
      all.emplace_back(first);
      for (std::int64_t k = first.count(); k < last.count(); ++k) all.emplace_back(Terminals(k + 1));
    });
  }
  if (all.empty()) all.emplace_back();
  return all;
}

Config Arguments::config(const std::string& path, std::optional<Terminals> count, const Control& reading) const {
  if (session.documents.contains(path))
    return parse_config(read(path, kMaxConfigMib), path, count, reading, settings());
  return load_config(path, count, reading, settings());
}

std::string Arguments::read(const std::string& path, std::size_t limit_mib) const {
  const auto found = session.documents.find(path);
  return found != session.documents.end() ? found->second : read_file(path, limit_mib);
}

bool Arguments::is_bundled(const std::string& path) const {
  return path != "-" && !file_exists(path) && !session.documents.contains(path) && replacements.empty();
}

EdgePoint Arguments::point() const {
  static_cast<void>(required("--at"));
  const std::optional<Terminals> count = terminals();
  return blame("--at", [&] {
    EdgePoint point;
    for (const std::string& item : list("--at")) {
      const std::size_t mark = item.find('@');  // 3@0.1 is 0.1,0.1,0.1.
      const Exact times = mark == std::string::npos ? 1 : parse_count(item.substr(0, mark));
      if (!times.is_integer() || times < 1 || times > EdgePoint::kMostCoordinates)
        throw InputError("expected a whole number from 1 to 256 before @");
      point.at.insert(point.at.end(), times.to_integer(), parse_number(item.substr(mark + 1)));
    }
    if (point.at.size() < 2) throw InputError("a point needs at least two coordinates, with commas between them");
    point.terminals = count ? *count : Terminals(static_cast<std::int64_t>(point.at.size()));
    point.validate();
    return point;
  });
}

Settings Arguments::settings() const {
  Settings all;
  for (const std::string& replacement : replacements) {
    const std::size_t equals = replacement.find('=');
    if (equals == std::string::npos) throw InputError("--set: expected NAME=VALUE, not " + in_quotes(replacement));
    all.emplace_back(trimmed(replacement.substr(0, equals)), replacement.substr(equals + 1));
  }
  return all;
}

std::uint64_t Arguments::seed() const { return static_cast<std::uint64_t>(integer("--seed", 0, INT64_MAX, 1)); }

Control Arguments::control() const {
  Control control = session.control;
  if (text("--threads")) control.threads = static_cast<int>(integer("--threads", 1, 256, 1));
  const std::optional<Exact> seconds = number("--time-limit");
  if (!seconds) return control;
  if (seconds->sign() < 0) throw InputError("--time-limit: expected a number of seconds, not below 0");
  return control.within(std::min(*seconds, power_of_ten(9)).approximate());
}

std::optional<std::string> Arguments::output() const {
  std::optional<std::string> path = text("--output");
  if (!path) return path;
  if (path->empty()) throw InputError("--output: the file name is empty");
  std::vector<std::string> inputs = files;
  if (const auto config = text("--config")) inputs.push_back(*config);
  for (const std::string& input : inputs) {
    if (same_file(input, *path))
      throw InputError("--output: " + *path + " is an input of this command and would be lost");
  }
  require_writable(*path);
  return is_standard_output(*path) ? "-" : path;
}

Control with_grace(Control control) {
  if (control.deadline) *control.deadline += std::chrono::seconds(1);
  return control;
}

Option threads_option() { return {"--threads", "N", "Threads to use (default: all that the process may use)"}; }
Option time_limit_option() { return {"--time-limit", "SECONDS", "Stop after this long, with what is known by then"}; }
Option seed_option() { return {"--seed", "N", "Seed for the random choices (default 1)"}; }

Option set_option() { return {"--set", "NAME=VALUE", "Replace a constant of the config; may be repeated"}; }
Option terminals_option() { return {"--terminals", "K|any", "The number of terminals, in place of the config's"}; }

std::vector<Command> all_commands() {
  return {verify_command(),   reproduce_command(), density_command(),    simulate_command(),
          optimize_command(), solve_command(),     realizable_command(), plot_command(),
          explain_command(),  show_command(),      list_command()};
}

}  // namespace cutdensity::cli
