#include "io/reader/scheme_reader.hpp"

#include "base/text/text.hpp"
#include "io/reader/config_reader.hpp"
#include "io/reader/formula_reader.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostPieces = 4096;
constexpr std::size_t kMostCoefficients = 17;

using Members = std::vector<std::optional<JsonValue>>;

/// Whether it is long, has a power, or ends in an exponent of four digits or more.
bool may_be_huge(std::string_view text) {
  if (text.size() <= 1000 && std::all_of(text.begin(), text.end(), [](char c) { return c >= '.' && c <= '9'; }))
    return false;
  const std::size_t before = text.find_last_not_of("0123456789+-");
  const bool long_exponent =
      before != std::string_view::npos && before + 4 < text.size() && (text[before] == 'e' || text[before] == 'E');
  return long_exponent || text.size() > 1000 || text.find('^') != std::string_view::npos ||
         text.find("**") != std::string_view::npos;
}

bool is_density_key(const std::string& key) { return key == "density" || key == "weighted-density"; }

/// One piece may stand without its list.
bool is_piece(const JsonValue& value) {
  if (value.kind() != JsonKind::object) return false;
  const std::vector<JsonValue> members = value.entries(JsonKind::object, "");
  return std::any_of(members.begin(), members.end(), [](const JsonValue& member) {
    return keyword_of(member.key()) == "from" || keyword_of(member.key()) == "to";
  });
}

}  // namespace

JsonValue required(const std::optional<JsonValue>& member, const JsonValue& object, const char* key) {
  if (!member) object.fail(std::string("the key \"") + key + "\" is missing");
  return *member;
}

void SchemeReader::check_sizes(const JsonValue& value) {
  const bool is_scalar = value.kind() == JsonKind::number || value.kind() == JsonKind::string;
  if (is_scalar && !may_be_huge(value.text())) return;
  const std::string key = keyword_of(value.key());
  if (key == "term" || key == "where" || key == "curves") return;  // They have limits of their own.
  if (is_scalar) {
    if (is_density_key(key) || key == "cdf" || key == "formula") {
      numbers_.read_formula(value);
    } else if (key != "type") {
      numbers_.read(value);
    }
  }
  if (value.kind() != JsonKind::array && value.kind() != JsonKind::object) return;
  const std::vector<JsonValue> entries = value.entries(value.kind(), "");
  if (entries.size() > kMostPieces && is_density_key(key)) value.fail("more than the limit of 4,096 pieces");
  if (entries.size() > kMostCoefficients && key == "polynomial") value.fail("the degree is past the limit of 16");
  for (const JsonValue& entry : entries) check_sizes(entry);
}

void SchemeReader::note_rescaling(const std::string& what, const Exact& given, const Exact& wanted, bool always) {
  if (given == wanted) return;
  if (!always && notes_.size() >= (normalize_ ? 100 : 3)) {
    ++unlisted_;
    return;
  }
  const Exact miss = given / wanted - 1;
  const Exact factor = wanted / given;
  int places = 1;
  while (places < 40 && std::min(abs(miss), factor) * power_of_ten(places) < 1) ++places;
  std::string amount = "a relative " + (-miss).decimal(places + 2, Rounding::nearest);
  if (abs(miss) * 100'000 > 1)
    amount =
        "the factor " + (factor.text().size() <= 24 ? factor.text() : factor.decimal(places + 8, Rounding::nearest));
  notes_.push_back("Rescaled " + what + " exactly, by " + amount + "; the bounds are about the rescaled mixture.");
}

std::vector<std::string> SchemeReader::notes() const {
  std::vector<std::string> notes = notes_;
  if (unlisted_ > 0) notes.push_back("Rescaled " + std::to_string(unlisted_) + " more densities likewise.");
  return notes;
}

Scheme SchemeReader::read(const JsonValue& value, std::size_t index) {
  control_.throw_if_stopped();
  std::vector<std::string> keys = {"type", "weight", "density", "weighted_density"};
  for (const SchemeType type : kAllSchemeTypes) {
    if (traits_of(type).list != nullptr) keys.emplace_back(traits_of(type).list);
  }
  keys.insert(keys.end(), {"term", "curves", "where"});
  const Members members = value.members(keys, R"(a scheme: an object with "type" and "weight")");
  const JsonValue type = required(members[0], value, "type");
  const JsonValue weight = required(members[1], value, "weight");
  if (type.kind() != JsonKind::string) type.fail("expected the name of a scheme type");
  Scheme scheme = {at_place(type, [&] { return parse_scheme_type(type.text()); }), numbers_.read(weight), {}};
  if (scheme.weight.sign() < 0) weight.fail("the weight is negative");

  const SchemeTraits& traits = scheme.traits();
  const std::string name = "schemes[" + std::to_string(index) + "]";
  if (traits.takes_formula) {
    read_formula_scheme(value, name, scheme);
    return scheme;
  }
  const std::string key = traits.list != nullptr ? traits.list : "density";
  std::optional<JsonValue> given;
  for (std::size_t i = 2; i < keys.size(); ++i) {
    if (!members[i]) continue;
    if (traits.most_parts == 0) members[i]->fail(name_of(scheme.type) + " takes no density");
    if (keys[i == 3 ? 2 : i] != key)
      members[i]->fail(name_of(scheme.type) + " takes " + in_quotes(key) + ", not " + in_quotes(keys[i]));
    if (given) members[i]->fail(R"(give "density" or "weighted_density", not both)");
    given = members[i];
  }
  if (traits.most_parts == 0) return scheme;
  const JsonValue body = required(given, value, key.c_str());
  if (traits.list != nullptr) {
    read_parts(body, name + "." + key, scheme);
  } else {
    scheme.density = read_density(body, name, traits, members[3] ? std::optional(scheme.weight) : std::nullopt);
  }
  return scheme;
}

void SchemeReader::read_formula_scheme(const JsonValue& value, const std::string& name, Scheme& scheme) {
  const Members members = value.members({"term", "curves", "where", "type", "weight"}, "");
  std::vector<JsonValue> curves;
  if (members[1]) curves = members[1]->entries(JsonKind::object, "an object of named densities");
  if (curves.size() > scheme.traits().most_parts) members[1]->fail("more than the limit of 16 curves");
  scheme.formula =
      std::make_shared<const Formula>(read_term(required(members[0], value, "term"), members[2], curves, numbers_));
  for (const JsonValue& curve : curves) {
    const std::string& own_name = scheme.formula->curve_names[scheme.parts.size()];
    scheme.parts.push_back(
        {1, read_density(curve, std::string(name).append(".curves.").append(own_name), scheme.traits())});
  }
}

void SchemeReader::read_parts(const JsonValue& list, const std::string& name, Scheme& scheme) {
  const SchemeTraits& traits = scheme.traits();
  const std::vector<JsonValue> entries = list.entries(JsonKind::array, R"(a list of objects, each with a "density")");
  if (entries.empty()) list.fail("the list is empty");
  if (entries.size() > traits.most_parts)
    list.fail("more than the limit of " + std::to_string(traits.most_parts) + " " + traits.list);
  std::vector<std::string> keys = {"density"};
  if (traits.amount_key() != nullptr) keys.emplace_back(traits.amount_key());
  if (traits.states_places()) keys.emplace_back("place");
  scheme.parts.resize(entries.size());
  Exact total;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Members members = entries[i].members(keys, R"(an object with a "density")");
    if (traits.states_places()) {
      scheme.parts[i].place = read_place(required(members[2], entries[i], "place"));
      scheme.parts[i].amount = members[1] ? numbers_.read(*members[1]) : 1;
    } else if (scheme.states_amount(i)) {
      total += scheme.parts[i].amount = numbers_.read(required(members[1], entries[i], traits.amount_key()));
    } else if (members.size() > 1 && members[1]) {
      members[1]->fail("the last stage runs until all is assigned, so it takes no length");
    }
    scheme.parts[i].density =
        read_density(required(members[0], entries[i], "density"), name + "[" + std::to_string(i) + "]", traits);
  }
  const bool has_shares = traits.amounts == Amounts::shares && total.sign() > 0;
  if (has_shares && normalize_) {
    for (Part& part : scheme.parts) part.amount /= total;
  }
  at_place(list, [&] { scheme.complete(); });
  if (has_shares) note_rescaling("the shares of " + name, total, 1);
}

std::size_t SchemeReader::read_place(const JsonValue& value) {
  const Exact place = numbers_.read(value);
  if (!place.is_integer() || place < 1 || place > kMostPlaces)
    value.fail("a place is a whole number from 1 to the limit of 16; the first place is 1");
  return static_cast<std::size_t>(place.to_integer() - 1);
}

ThresholdDensity SchemeReader::read_density(const JsonValue& value, const std::string& name, const SchemeTraits& traits,
                                            const std::optional<Exact>& weight) {
  constexpr const char* kWhat =
      R"(a density: a formula in u, a list of pieces, {"uniform": [FROM, TO]}, {"cdf": FORMULA} or {"power": A})";
  std::vector<Piece> pieces;
  if (value.kind() == JsonKind::array) {
    const std::vector<JsonValue> entries = value.entries(JsonKind::array, "");
    if (entries.size() > kMostPieces) value.fail("more than the limit of 4,096 pieces");
    for (const JsonValue& piece : entries) pieces.push_back(read_piece(piece));
  } else if (value.kind() == JsonKind::string || value.kind() == JsonKind::number) {
    pieces = {{0, 1, read_formula(value, Stated::density)}};
  } else if (is_piece(value)) {
    pieces = {read_piece(value)};
  } else {
    const Members members = value.members({"uniform", "power", "cdf"}, kWhat);
    if (value.entries(JsonKind::object, kWhat).size() != 1) value.fail(std::string("expected ") + kWhat);
    if (members[0]) {
      const std::vector<Exact> range = read_pair(*members[0], "two numbers, [FROM, TO]");
      return at_place(*members[0], [&] { return ThresholdDensity::uniform(range[0], range[1]); });
    }
    if (members[1]) {
      const Exact exponent = numbers_.read(*members[1]);
      if (!traits.takes_power && !(traits.takes_formula && exponent.is_integer() && exponent <= kMostCoefficients))
        members[1]->fail(traits.takes_formula ? "a curve's power must be a whole number up to 17"
                                              : "only single-threshold takes a power density");
      return at_place(*members[1], [&] { return ThresholdDensity::power(exponent); });
    }
    pieces = {{0, 1, read_formula(members[2].value(), Stated::distribution)}};
  }
  const auto is_zero = [](const Piece& piece) { return piece.polynomial.is_zero(); };
  if (weight == 0 && std::all_of(pieces.begin(), pieces.end(), is_zero)) return {};
  const std::optional<Exact> mass = normalize_ && !weight ? std::nullopt : std::optional(weight.value_or(1));
  ThresholdDensity density = at_place(
      value, [&] { return ThresholdDensity::from_pieces(pieces, mass, control_); }, !weight);
  note_rescaling("the density of " + name, density.given_mass(), weight.value_or(1));
  return density;
}

Polynomial SchemeReader::read_formula(const JsonValue& value, Stated stated) {
  const bool is_cdf = stated == Stated::distribution;
  Polynomial p = numbers_.read_formula(value);
  if (is_cdf && !p[0].is_zero()) value.fail("a distribution function must be 0 at u = 0");
  if (is_cdf) p = p.derivative();
  if (p.size() > kMostCoefficients) value.fail("the degree is past the limit of 16");
  return p;
}

Piece SchemeReader::read_piece(const JsonValue& value) {
  static const std::vector<std::string> kKeys = {"from", "to", "polynomial", "linear", "formula"};
  const Members members = value.members(kKeys, R"(a piece: an object with "from" and "to")");
  const Exact from = numbers_.read(required(members[0], value, "from"));
  const Exact to = numbers_.read(required(members[1], value, "to"));
  if (std::count(members.begin(), members.end(), std::nullopt) != 2)
    value.fail(R"(a piece needs one of "polynomial", "linear" and "formula")");
  if (members[4]) return {from, to, read_formula(*members[4], Stated::density)};
  if (members[3]) {
    const std::vector<Exact> ends = read_pair(*members[3], "two numbers, [VALUE_AT_FROM, VALUE_AT_TO]");
    return Piece::linear(from, to, ends[0], ends[1]);
  }
  std::vector<Exact> coefficients = read_list(*members[2], "a list of coefficients");
  if (coefficients.size() > kMostCoefficients) members[2]->fail("the degree is past the limit of 16");
  if (coefficients.empty()) members[2]->fail("the list of coefficients is empty");
  return {from, to, Polynomial(std::move(coefficients))};
}

std::vector<Exact> SchemeReader::read_list(const JsonValue& value, const char* description) {
  const std::vector<JsonValue> entries = value.entries(JsonKind::array, description);
  std::vector<Exact> list;
  list.reserve(entries.size());
  for (const JsonValue& entry : entries) list.push_back(numbers_.read(entry));
  return list;
}

std::vector<Exact> SchemeReader::read_pair(const JsonValue& value, const char* description) {
  std::vector<Exact> pair = read_list(value, description);
  if (pair.size() != 2)
    value.fail(std::string("expected ") + description + ", but found " + std::to_string(pair.size()) +
               (pair.size() > 2 ? "; is there a decimal comma?" : ""));
  return pair;
}

}  // namespace cutdensity
