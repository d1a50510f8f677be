// Reads configs. docs/config.md defines the format.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "densities/mixture.hpp"

namespace cutdensity {

inline constexpr std::size_t kMaxConfigMib = 16;

/// Names of constants, each with the text that replaces its value.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// A config of format 1.
struct Config {
  explicit Config(Mixture schemes) : mixture(std::move(schemes)) {}

  Mixture mixture;
  std::optional<Exact> claim;
  Terminals terminals;
  std::string name;
  std::string source;
  std::string comment;
  std::vector<std::string> notes;  ///< What was rescaled or left out.
  std::int64_t radicand = 0;       ///< The d of its field Q(sqrt(d)), or 0.
  Settings settings;               ///< Those that it was read with.
};

/// Reads a file's bytes; `file` names it in messages. `terminals` replaces the config's own number.
/// Throws InputError with file, place and cause.
Config parse_config(std::string_view bytes, const std::string& file, std::optional<Terminals> terminals = {},
                    const Control& control = {}, const Settings& settings = {});

/// Reads a file, standard input for "-", or, if there is no such file, the bundled config of that name.
Config load_config(const std::string& path, std::optional<Terminals> terminals = {}, const Control& control = {},
                   const Settings& settings = {});

/// "any" or a whole number.
Terminals parse_terminals(std::string_view text);
SchemeType parse_scheme_type(std::string_view text);

}  // namespace cutdensity
