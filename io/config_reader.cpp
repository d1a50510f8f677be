#include <algorithm>

#include "io/bundled.hpp"
#include "io/config.hpp"
#include "text/expression.hpp"
#include "text/files.hpp"
#include "text/number_reader.hpp"
#include "text/text.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostPieces = 4096;
constexpr std::size_t kMostCoefficients = 17;

using Members = std::vector<std::optional<JsonValue>>;

/// Calls `work`, and gives an InputError from it the place of `value`, or of the entry that it names.
template <class Work>
auto at_place(const JsonValue& value, const Work& work) {
  try {
    return work();
  } catch (const EntryError& error) {
    const bool is_list = value.kind() == JsonKind::array;
    (is_list ? value.entries(JsonKind::array, "").at(error.index()) : value).fail(error.what());
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

JsonValue required(const std::optional<JsonValue>& member, const JsonValue& object, const char* key) {
  if (!member) object.fail(std::string("the key \"") + key + "\" is missing");
  return *member;
}

/// Whether it is long, has a power, or ends in an exponent of four digits or more.
bool may_be_huge(std::string_view text) {
  const std::size_t before = text.find_last_not_of("0123456789+-");
  const bool long_exponent =
      before != std::string_view::npos && before + 4 < text.size() && (text[before] == 'e' || text[before] == 'E');
  return long_exponent || text.size() > 1000 || text.find('^') != std::string_view::npos;
}

/// Refuses oversized lists and numbers before the bulk of the arithmetic is done.
void check_sizes(const JsonValue& value, int depth, NumberReader& numbers) {
  const bool is_scalar = value.kind() == JsonKind::number || value.kind() == JsonKind::string;
  if (is_scalar && may_be_huge(value.text()) && keyword_of(value.key()) != "type") numbers.read(value);
  if (value.kind() != JsonKind::array && value.kind() != JsonKind::object) return;
  const std::vector<JsonValue> entries = value.entries(value.kind(), "");
  if (value.kind() == JsonKind::array && depth == 2 && entries.size() > kMostPieces)
    value.fail("more than the limit of 4,096 pieces");
  if (depth == 4 && entries.size() > kMostCoefficients && keyword_of(value.key()) == "polynomial")
    value.fail("the degree is past the limit of 16");
  for (const JsonValue& entry : entries) check_sizes(entry, depth + 1, numbers);
}

std::string optional_text(const std::optional<JsonValue>& value) {
  if (!value || value->is_null()) return "";
  if (value->kind() != JsonKind::string && value->kind() != JsonKind::number) value->fail("expected text");
  return std::string(value->text());
}

std::string rescaling_note(const std::string& what, const Exact& given, const Exact& wanted) {
  const Exact miss = given / wanted - 1;
  int places = 1;
  while (places < 40 && abs(miss) * power_of_ten(places) < 1) ++places;
  return "Rescaled " + what + " exactly, by a relative " + (-miss).decimal(places + 2, Rounding::nearest) +
         "; the bounds are about the rescaled mixture.";
}

class ConfigReader {
 public:
  explicit ConfigReader(const Control& control) : control_(control) {}

  Config read(const JsonValue& root, std::optional<Terminals> terminals) {
    constexpr const char* kWhat = "a config: an object with \"schemes\"";
    // A later format may have other keys, so the format is read first.
    for (const JsonValue& member : root.entries(JsonKind::object, kWhat)) {
      if (keyword_of(member.key()) == "format" && numbers_.read(member) != 1) {
        member.fail("format " + printable(member.text().substr(0, 20)) +
                    " is not known to this version, which reads format 1");
      }
    }
    const Members members = root.members(
        {"schemes", "constants", "claim", "terminals", "name", "source", "comment", "$schema", "format"}, kWhat);
    const JsonValue list = required(members[0], root, "schemes");
    if (members[1]) numbers_.define(*members[1]);
    check_sizes(list, 0, numbers_);
    std::optional<Exact> claim;
    if (members[2] && !members[2]->is_null()) claim = numbers_.read(*members[2]);
    const Terminals own = members[3] ? read_terminals(*members[3]) : Terminals();

    std::vector<Scheme> schemes;
    for (const JsonValue& entry : list.entries(JsonKind::array, "a list of schemes"))
      schemes.push_back(read_scheme(entry, schemes.size()));
    if (schemes.empty()) list.fail("the list of schemes is empty");
    Config config(at_place(list, [&] { return Mixture(std::move(schemes)); }));
    config.terminals = terminals.value_or(own);
    at_place(list, [&] { config.mixture.require_finishes(config.terminals); });
    config.claim = claim;
    config.name = optional_text(members[4]);
    config.source = optional_text(members[5]);
    config.comment = optional_text(members[6]);
    optional_text(members[7]);
    config.radicand = numbers_.radicand();
    config.notes = std::move(notes_);
    if (rescaled_ > kMostNotes)
      config.notes.push_back("Rescaled " + std::to_string(rescaled_ - kMostNotes) + " more densities likewise.");
    if (config.mixture.given_weight() != 1)
      config.notes.push_back(rescaling_note("the weights", config.mixture.given_weight(), 1));
    return config;
  }

 private:
  static constexpr std::size_t kMostNotes = 3;

  Terminals read_terminals(const JsonValue& value) {
    if (keyword_of(value.text()) == "any") return {};
    if (value.kind() != JsonKind::number && value.kind() != JsonKind::string)
      value.fail("expected \"any\" or a whole number");
    const Exact count = numbers_.read(value);
    return at_place(value, [&] { return parse_terminals(count.canonical()); });
  }

  Scheme read_scheme(const JsonValue& value, std::size_t index) {
    control_.throw_if_stopped();
    const Members members = value.members({"type", "weight", "density", "weighted_density"},
                                          "a scheme: an object with \"type\" and \"weight\"");
    const JsonValue type = required(members[0], value, "type");
    const JsonValue weight = required(members[1], value, "weight");
    if (type.kind() != JsonKind::string) type.fail("expected the name of a scheme type");
    Scheme scheme = {at_place(type, [&] { return parse_scheme_type(type.text()); }), numbers_.read(weight), {}};
    if (scheme.weight.sign() < 0) weight.fail("the weight is negative");
    if (members[2] && members[3]) members[3]->fail("give \"density\" or \"weighted_density\", not both");
    const std::optional<JsonValue>& given = members[3] ? members[3] : members[2];
    if (scheme.type == SchemeType::exponential_clocks) {
      if (given) given->fail("exponential-clocks takes no density");
      return scheme;
    }

    const JsonValue density = required(given, value, "density");
    if (density.kind() != JsonKind::array) {
      scheme.density = read_named_density(density, scheme.type);
      return scheme;
    }
    std::vector<Piece> pieces;
    for (const JsonValue& piece : density.entries(JsonKind::array, "")) pieces.push_back(read_piece(piece));
    const Exact mass = members[3] ? scheme.weight : Exact(1);
    if (mass.is_zero() &&
        std::all_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.polynomial.is_zero(); }))
      return scheme;
    scheme.density = at_place(density, [&] { return ThresholdDensity::from_pieces(pieces, mass, control_); });
    if (scheme.density.given_mass() != mass && ++rescaled_ <= kMostNotes) {
      notes_.push_back(
          rescaling_note("the density of schemes[" + std::to_string(index) + "]", scheme.density.given_mass(), mass));
    }
    return scheme;
  }

  ThresholdDensity read_named_density(const JsonValue& value, SchemeType type) {
    constexpr const char* kWhat = R"(a density: {"uniform": [FROM, TO]}, {"power": A} or a list of pieces)";
    const Members members = value.members({"uniform", "power"}, kWhat);
    if (members[0].has_value() == members[1].has_value()) value.fail(std::string("expected ") + kWhat);
    if (members[0]) {
      const std::vector<Exact> range = read_pair(*members[0], "two numbers, [FROM, TO]");
      return at_place(*members[0], [&] { return ThresholdDensity::uniform(range[0], range[1]); });
    }
    if (type != SchemeType::single_threshold) members[1]->fail("only single-threshold takes a power density");
    const Exact exponent = numbers_.read(*members[1]);
    return at_place(*members[1], [&] { return ThresholdDensity::power(exponent); });
  }

  Piece read_piece(const JsonValue& value) {
    const Members members =
        value.members({"from", "to", "polynomial", "linear"}, "a piece: an object with \"from\" and \"to\"");
    const Exact from = numbers_.read(required(members[0], value, "from"));
    const Exact to = numbers_.read(required(members[1], value, "to"));
    if (members[2].has_value() == members[3].has_value())
      value.fail("a piece needs one of \"polynomial\" and \"linear\"");
    if (members[3]) {
      const std::vector<Exact> ends = read_pair(*members[3], "two numbers, [VALUE_AT_FROM, VALUE_AT_TO]");
      return Piece::linear(from, to, ends[0], ends[1]);
    }
    std::vector<Exact> coefficients = read_list(*members[2], "a list of coefficients");
    if (coefficients.empty()) members[2]->fail("the list of coefficients is empty");
    return {from, to, Polynomial(std::move(coefficients))};
  }

  std::vector<Exact> read_list(const JsonValue& value, const char* description) {
    std::vector<Exact> list;
    for (const JsonValue& entry : value.entries(JsonKind::array, description)) list.push_back(numbers_.read(entry));
    return list;
  }

  std::vector<Exact> read_pair(const JsonValue& value, const char* description) {
    std::vector<Exact> pair = read_list(value, description);
    if (pair.size() != 2)
      value.fail(std::string("expected ") + description + ", but found " + std::to_string(pair.size()) +
                 (pair.size() > 2 ? "; is there a decimal comma?" : ""));
    return pair;
  }

  const Control& control_;
  NumberReader numbers_;
  std::vector<std::string> notes_;
  std::size_t rescaled_ = 0;
};

}  // namespace

Terminals parse_terminals(std::string_view text) {
  if (keyword_of(text) == "any") return {};
  const Exact count = constants_in(text).empty() ? parse_number(text) : Exact();
  return Terminals(count.is_integer() && count.bits() < 63 ? count.to_integer() : 0);
}

SchemeType parse_scheme_type(std::string_view text) {
  std::vector<std::string> names;
  names.reserve(kSchemeTypes.size());
  for (const SchemeType type : kSchemeTypes) names.push_back(name_of(type));
  return kSchemeTypes.at(choose_keyword(text, names, "scheme type"));
}

Config parse_config(std::string_view bytes, const std::string& file, std::optional<Terminals> terminals,
                    const Control& control) {
  if (bytes.size() > kMaxConfigMib << 20U) throw InputError(file + ": the file is larger than the limit of 16 MiB");
  const JsonDocument document(decode_text(bytes, file), file);
  return ConfigReader(control).read(document.root(), terminals);
}

Config load_config(const std::string& path, std::optional<Terminals> terminals, const Control& control) {
  if (path != "-" && !file_exists(path)) {
    if (const BundledConfig* bundled = find_bundled(path)) return parse_config(bundled->text, path, terminals, control);
  }
  return parse_config(read_file(path, kMaxConfigMib), display_name(path), terminals, control);
}

}  // namespace cutdensity
