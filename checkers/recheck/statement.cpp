#include "statement.hpp"

#include <nlohmann/json.hpp>

#include <map>
#include <set>

#include "signs.hpp"

namespace recheck {
namespace {

using Json = nlohmann::json;

void require(bool condition, const std::string& problem) {
  if (!condition) throw BadInput(problem);
}

mpq_class read_rational(std::string text) {
  require(!text.empty() && text.find_first_not_of("-0123456789./") == std::string::npos,
          "a number is not in canonical form");
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text.erase(point, 1);
    text += "/1" + std::string(text.size() - point, '0');
  }
  mpq_class x;
  require(x.set_str(text, 10) == 0 && x.get_den() != 0, "a number is not in canonical form");
  x.canonicalize();
  return x;
}

/// "p/q", a decimal, or "p/q+r/s*sqrt(d)". `field` is the d of the numbers so far.
Surd read_number(const Json& value, long& field) {
  const auto text = value.get<std::string>();
  const std::size_t root = text.find("*sqrt(");
  if (root == std::string::npos) return {read_rational(text)};
  const std::size_t sign = text.find_first_of("+-", 1);
  const mpq_class d = read_rational(text.substr(root + 6, text.size() - root - 7));
  require(sign < root && text.back() == ')' && d.get_den() == 1 && d > 1 && d < 1e13,
          "a root is not in canonical form");
  require(field == 0 || d == field, "two different fields");
  field = d.get_num().get_si();
  return {read_rational(text.substr(0, sign)),
          read_rational(text.substr(sign + 1, root - sign - 1)) * (text[sign] == '-' ? -1 : 1), field};
}

Surd value_of(const std::vector<Surd>& polynomial, const Surd& x) {
  Surd sum;
  for (std::size_t i = polynomial.size(); i-- > 0;) sum = sum * x + polynomial[i];
  return sum;
}

std::vector<Piece> read_density(const Json& value, long& field) {
  std::vector<Piece> pieces;
  Surd reached;
  Surd mass;
  for (const Json& entry : value) {
    Piece piece = {read_number(entry.at("from"), field), read_number(entry.at("to"), field), {}, {Surd{}}};
    for (const Json& c : entry.at("polynomial")) {
      piece.density.push_back(read_number(c, field));
      piece.distribution.push_back(piece.density.back() * Surd{mpq_class(1, piece.density.size())});
    }
    require(piece.from == reached && piece.from < piece.to, "the pieces do not tile [0, 1] in order");
    require(!piece.density.empty() && piece.density.size() <= 17, "a polynomial needs 1 to 17 coefficients");
    require(is_nonnegative(piece.density, piece.from, piece.to), "the density is negative somewhere");
    piece.distribution[0] = mass - value_of(piece.distribution, piece.from);
    mass = value_of(piece.distribution, piece.to);
    reached = piece.to;
    pieces.push_back(piece);
  }
  require(reached == Surd{1}, "the pieces do not tile [0, 1] in order");
  require(mass == Surd{1}, "the density's mass is " + to_string(mass) + ", not 1");
  return pieces;
}

void read_turns(const Json& list, bool are_positions, long terminals, Scheme& scheme, long& field) {
  require(list.is_array() && !list.empty(), "the list is empty, or no list");
  require(!are_positions || static_cast<long>(list.size()) + 1 == terminals,
          "the positions are not one fewer than the terminals");
  std::set<long> sure = {terminals};
  for (const Json& entry : list) {
    require(entry.size() == (are_positions ? 1 : 3),
            "a turn has a place, a chance and a density; a position only the last");
    const Json place = are_positions ? Json(scheme.parts.size() + 1) : entry.at("place");
    const Surd chance = are_positions ? Surd{1} : read_number(entry.at("chance"), field);
    require(place.is_number_integer() && place >= 1 && place <= terminals, "a place is not from 1 to the terminals");
    require(chance.sign() > 0 && !(Surd{1} < chance), "a chance is not above 0 and at most 1");
    if (chance == Surd{1}) sure.insert(place.get<long>());
    scheme.parts.push_back({chance, read_density(entry.at("density"), field), place.get<std::size_t>() - 1});
  }
  require(static_cast<long>(sure.size()) == terminals, "a place before the last has no turn with the chance 1");
}

void read_list(const Json& list, Scheme& scheme, long& field) {
  require(list.is_array() && !list.empty(), "the list is empty, or no list");
  Surd total;
  for (const Json& entry : list) {
    const bool has_length = scheme.family == Family::staged && scheme.parts.size() + 1 < list.size();
    require(entry.contains("length") == has_length, "every stage but the last has a length, and nothing else has");
    Surd amount = {1};
    if (has_length || scheme.family == Family::ranked)
      amount = read_number(entry.at(has_length ? "length" : "share"), field);
    require(amount.sign() > 0, "a length or a share is not above 0");
    total = total + amount;
    scheme.parts.push_back({amount, read_density(entry.at("density"), field)});
  }
  require(scheme.family != Family::ranked || total == Surd{1}, "the shares sum to " + to_string(total) + ", not 1");
}

void read_formula(const Json& value, Scheme& scheme, long& field) {
  const Json curves = value.value("curves", Json::object());
  const auto where = value.value("where", std::map<std::string, std::string>());
  require(curves.is_object(), "the curves are no object");
  std::vector<std::string> names;
  scheme.text = "  term " + value.at("term").dump(-1, ' ', true) + "\n";
  for (const auto& curve : curves.items()) {
    names.push_back(curve.key());
    scheme.text += "  curve " + std::to_string(names.size()) + " is " + Json(curve.key()).dump(-1, ' ', true) + "\n";
    scheme.parts.push_back({Surd{1}, read_density(curve.value(), field)});
  }
  if (!where.empty()) scheme.text += "  where " + Json(where).dump(-1, ' ', true) + "\n";
  scheme.term = read_term(value.at("term").get<std::string>(), names, where, field);
}

Scheme read_scheme(const Json& value, long terminals, long& field) {
  const std::map<std::string, std::pair<Family, std::string>> types = {
      {"exponential-clocks", {Family::clocks, ""}},
      {"single-threshold", {Family::single, "density"}},
      {"descending-thresholds", {Family::descending, "density"}},
      {"independent-thresholds", {Family::ranked, "density"}},
      {"kleinberg-tardos", {Family::staged, "density"}},
      {"staged-kleinberg-tardos", {Family::staged, "stages"}},
      {"ranked-thresholds", {Family::ranked, "ranks"}},
      {"formula", {Family::formula, "term"}},
      {"positional-thresholds", {Family::turns, "positions"}},
      {"turn-sequence", {Family::turns, "turns"}}};
  const auto type = types.find(value.at("type").get<std::string>());
  require(type != types.end(), "unknown type");
  const auto& [family, key] = type->second;
  Scheme scheme = {type->first, family, read_number(value.at("weight"), field)};
  require(scheme.weight.sign() > 0, "the weight is not above 0");
  if (key.empty()) return scheme;
  if (family == Family::formula) {
    read_formula(value, scheme, field);
  } else if (family == Family::turns) {
    read_turns(value.at(key), key == "positions", terminals, scheme, field);
  } else if (key != "density") {
    read_list(value.at(key), scheme, field);
  } else if (value.at(key).is_object()) {
    scheme.power = read_number(value.at(key).at("power"), field);
    require(family == Family::single && Surd{1} < *scheme.power,
            "a power must exceed 1, and belong to a single threshold");
  } else {
    scheme.parts.push_back({Surd{1}, read_density(value.at(key), field)});
  }
  return scheme;
}

/// nlohmann would let a repeated key win in silence, and stop at a NUL byte.
Json parse_strictly(const std::string& text) {
  require(text.find('\0') == std::string::npos, "a NUL byte; save the file as UTF-8");
  std::vector<std::set<std::string>> keys;
  const auto watch = [&keys](int depth, Json::parse_event_t event, const Json& parsed) {
    require(depth <= 32, "nesting deeper than the limit of 32");
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key)
      require(keys.back().insert(parsed.get<std::string>()).second, "duplicate key " + parsed.dump(-1, ' ', true));
    return true;
  };
  return Json::parse(text, watch, true, true);
}

}  // namespace

Statement read_statement(const std::string& text, const std::optional<std::string>& other_claim) {
  std::string place = "as a result of cutdensity verify";
  try {
    const Json file = parse_strictly(text);
    require(file.at("format") == 1, "only format 1 is known");
    const Json& schemes = file.at("mixture").at("schemes");
    Statement statement;
    long field = 0;
    statement.is_upper = other_claim ? other_claim == "none" : file.at("claim").is_null();
    place = statement.is_upper ? "upper" : "claim";
    const Json bound = other_claim && !statement.is_upper ? Json(*other_claim) : file.at(place);
    require(bound != "inf", "it is infinite and there is no claim, so there is nothing to prove; give --claim");
    statement.claim = read_number(bound, field);
    place = "terminals";
    const Json& terminals = file.at("terminals");
    require(terminals == "any" || (terminals.is_number_integer() && terminals >= 2 && terminals <= 1'000'000'000),
            "not \"any\" or a whole number from 2 to 10^9");
    if (terminals != "any") statement.terminals = terminals.get<long>();
    Surd total;
    for (const Json& scheme : schemes) {
      place = "mixture.schemes[" + std::to_string(statement.schemes.size()) + "]";
      statement.schemes.push_back(read_scheme(scheme, statement.terminals, field));
      total = total + statement.schemes.back().weight;
    }
    place = "mixture";
    require(total == Surd{1}, "the weights sum to " + to_string(total) + ", not 1");
    return statement;
  } catch (const Json::exception& error) {
    throw BadInput(place + ": " + error.what());
  } catch (const BadInput& error) {
    throw BadInput(place + ": " + error.what());
  }
}

std::string to_string(const Surd& x) {
  return x.a.get_str() + (x.b == 0 ? "" : (x.b > 0 ? "+" : "") + x.b.get_str() + "*sqrt(" + std::to_string(x.d) + ")");
}

std::string to_string(const Statement& statement) {
  std::string text = (statement.is_upper ? "upper " : "claim ") + to_string(statement.claim) + ", terminals " +
                     (statement.terminals == 0 ? "any" : std::to_string(statement.terminals)) + "\n";
  for (const Scheme& scheme : statement.schemes) {
    text += scheme.type + ", weight " + to_string(scheme.weight) +
            (scheme.power ? ", power " + to_string(*scheme.power) : "") + "\n" + scheme.text;
    for (const Part& part : scheme.parts) {
      if (scheme.family == Family::turns) text += " place " + std::to_string(part.place + 1) + ",";
      if (scheme.parts.size() > 1 || scheme.family == Family::turns)
        text += " part with amount " + to_string(part.amount) + "\n";
      for (const Piece& piece : part.pieces) {
        text += "  on [" + to_string(piece.from) + ", " + to_string(piece.to) + "]:";
        for (std::size_t j = 0; j < piece.density.size(); ++j)
          text += (j == 0 ? " (" : " + (") + to_string(piece.density[j]) + ") u^" + std::to_string(j);
        text += "\n";
      }
    }
  }
  return text;
}

}  // namespace recheck
