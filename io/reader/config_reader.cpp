#include <algorithm>

#include "base/text/expression.hpp"
#include "base/text/files.hpp"
#include "base/text/text.hpp"
#include "io/reader/bundled.hpp"
#include "io/reader/config_reader.hpp"
#include "io/reader/scheme_reader.hpp"

namespace cutdensity {
namespace {

std::string optional_text(const std::optional<JsonValue>& value) {
  if (!value || value->is_null()) return "";
  if (value->kind() != JsonKind::string && value->kind() != JsonKind::number) value->fail("expected text");
  return std::string(value->text());
}

bool read_flag(const std::optional<JsonValue>& value) {
  if (!value || value->is_null()) return false;
  const std::string word = keyword_of(value->text());
  if (word != "true" && word != "false") value->fail("expected true or false");
  return word == "true";
}

Terminals read_terminals(const JsonValue& value, NumberReader& numbers) {
  if (keyword_of(value.text()) == "any") return {};
  if (value.kind() != JsonKind::number && value.kind() != JsonKind::string)
    value.fail("expected \"any\" or a whole number");
  const Exact count = numbers.read_count(value);
  return at_place(value, [&] { return parse_terminals(count.canonical()); });
}

Mixture read_mixture(const JsonValue& list, SchemeReader& reader, bool normalize) {
  std::vector<Scheme> schemes;
  for (const JsonValue& entry : list.entries(JsonKind::array, "a list of schemes"))
    schemes.push_back(reader.read(entry, schemes.size()));
  if (schemes.empty()) list.fail("the list of schemes is empty");
  Exact total = 1;
  if (normalize) {
    total = 0;
    for (const Scheme& scheme : schemes) {
      if ((total += scheme.weight).bits() > kMaxSumBits)
        list.fail("the sum of the weights is past the limit of 131072 bits");
    }
    if (total.is_zero()) list.fail("the weights are all 0");
    for (Scheme& scheme : schemes) scheme.weight /= total;
  }
  Mixture mixture = at_place(list, [&] { return Mixture(std::move(schemes)); });
  reader.note_rescaling("the weights", total * mixture.given_weight(), 1, /*always=*/true);
  return mixture;
}

Config read_config(const JsonValue& root, std::optional<Terminals> terminals, const Control& control,
                   const Settings& settings) {
  constexpr const char* kWhat = "a config: an object with \"schemes\"";
  NumberReader numbers;
  // A later format may have other keys, so the format is read first.
  for (const JsonValue& member : root.entries(JsonKind::object, kWhat)) {
    if (keyword_of(member.key()) == "format" && numbers.read(member) != 1) {
      member.fail("format " + printable(member.text().substr(0, 20)) +
                  " is not known to this version, which reads format 1");
    }
  }
  const std::vector<std::optional<JsonValue>> members = root.members(
      {"schemes", "constants", "claim", "terminals", "name", "source", "comment", "$schema", "format", "normalize"},
      kWhat);
  const JsonValue list = required(members[0], root, "schemes");
  numbers.define(members[1], settings);
  const bool normalize = read_flag(members[9]);
  SchemeReader reader(numbers, normalize, control);
  reader.check_sizes(list);
  std::optional<Exact> claim;
  if (members[2] && !members[2]->is_null()) claim = numbers.read(*members[2]);
  const Terminals own = members[3] ? read_terminals(*members[3], numbers) : Terminals();

  Config config(read_mixture(list, reader, normalize));
  config.terminals = terminals.value_or(own);
  at_place(list, [&] { config.mixture.require_finishes(config.terminals); });
  config.claim = claim;
  config.name = optional_text(members[4]);
  config.source = optional_text(members[5]);
  config.comment = optional_text(members[6]);
  optional_text(members[7]);
  config.radicand = numbers.radicand();
  config.notes = reader.notes();
  config.settings = settings;
  for (const auto& [name, text] : settings)
    config.notes.push_back("The constant " + printable(name) + " was set to " + printable(text) + ".");
  return config;
}

}  // namespace

Terminals parse_terminals(std::string_view text) {
  if (keyword_of(text) == "any") return {};
  const Exact count = constants_in(text).empty() ? parse_count(text) : Exact();
  return Terminals(count.is_integer() && count.bits() < 63 ? count.to_integer() : 0);
}

SchemeType parse_scheme_type(std::string_view text) {
  std::vector<std::string> names;
  names.reserve(kConfigSchemeTypes.size());
  for (const SchemeType type : kConfigSchemeTypes) names.push_back(name_of(type));
  return kConfigSchemeTypes.at(choose_keyword(text, names, "scheme type"));
}

Config parse_config(std::string_view bytes, const std::string& file, std::optional<Terminals> terminals,
                    const Control& control, const Settings& settings) {
  if (bytes.size() > kMaxConfigMib << 20U) throw InputError(file + ": the file is larger than the limit of 16 MiB");
  const JsonDocument document(decode_text(bytes, file), file);
  return read_config(document.root(), terminals, control, settings);
}

Config load_config(const std::string& path, std::optional<Terminals> terminals, const Control& control,
                   const Settings& settings) {
  if (path != "-" && !file_exists(path)) {
    if (const BundledConfig* bundled = find_bundled(path))
      return parse_config(bundled->text, path, terminals, control, settings);
    // As when configs/1.2965.json is named outside the checkout.
    if (const BundledConfig* alike = find_bundled(path.substr(path.rfind('/') + 1))) {
      throw InputError(path + ": cannot read: there is no such file; for the bundled config, give its name: " +
                       std::string(alike->name));
    }
  }
  return parse_config(read_file(path, kMaxConfigMib), display_name(path), terminals, control, settings);
}

}  // namespace cutdensity
