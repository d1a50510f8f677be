#include "base/text/number_reader.hpp"

#include "base/support/errors.hpp"
#include "base/text/expression.hpp"
#include "base/text/text.hpp"
#include "base/text/tokens.hpp"

namespace cutdensity {

void NumberReader::define(const std::optional<JsonValue>& constants,
                          const std::vector<std::pair<std::string, std::string>>& replacements) {
  std::vector<JsonValue> entries;
  if (constants) entries = constants->entries(JsonKind::object, "an object of named numbers");
  for (const JsonValue& entry : entries) {
    const std::string_view name = trimmed(entry.key());
    if (!is_constant_name(name))
      entry.fail("a constant's name is letters, digits and _, starts with a letter, and is not sqrt");
    const auto [place, is_new] = constants_.emplace(name, Constant{entry, std::nullopt});
    if (!is_new) entry.fail("duplicate key " + in_quotes(name));
    by_keyword_.emplace(keyword_of(name), &place->second);
  }
  for (const auto& [name, text] : replacements) {
    Constant* constant = find(name);
    if (constant == nullptr) {
      std::string known;
      for (const auto& other : constants_) known.append(known.empty() ? "" : ", ").append(other.first);
      throw InputError("--set: the config has no constant " + in_quotes(name) +
                       (known.empty() ? ", nor any other" : "; it has " + printable(known.substr(0, 2000))));
    }
    if (constant->replacement != nullptr) throw InputError("--set: " + in_quotes(name) + " is set twice");
    constant->replacement = &text;
  }
  for (const JsonValue& entry : entries) evaluate(*find(trimmed(entry.key())));
}

/// Letter case matters only where two constants differ in nothing else.
NumberReader::Constant* NumberReader::find(std::string_view name) {
  if (const auto found = constants_.find(name); found != constants_.end()) return &found->second;
  const std::string keyword = keyword_of(name);
  return by_keyword_.count(keyword) == 1 ? by_keyword_.find(keyword)->second : nullptr;
}

/// Depth first, with a stack of its own: a chain of constants can be thousands long.
void NumberReader::evaluate(Constant& constant) {
  struct Frame {
    Constant* constant;
    std::vector<std::string_view> needs;
  };
  std::vector<Frame> path;
  const auto enter = [&path](Constant* next) {
    if (next == nullptr || next->value) return;
    if (next->in_progress) {
      std::string cycle;
      for (const Frame& frame : path) {
        if ((frame.constant == next || !cycle.empty()) && cycle.size() < 200)
          cycle.append(frame.constant->source.key()).append(" -> ");
      }
      next->source.fail("a cycle of constants: " + cycle.append(next->source.key()));
    }
    next->in_progress = true;
    path.push_back({next, constants_in(next->text())});
  };
  for (enter(&constant); !path.empty();) {
    Frame& frame = path.back();
    if (frame.needs.empty()) {
      Constant& ready = *frame.constant;
      try {
        ready.value = ready.replacement != nullptr ? number_in(ready.text()) : read(ready.source);
      } catch (const InputError& error) {
        if (ready.replacement == nullptr) throw;
        throw InputError("--set " + printable(ready.source.key()) + ": " + error.what());
      }
      path.pop_back();
    } else {
      Constant* needed = find(frame.needs.back());
      frame.needs.pop_back();
      enter(needed);
    }
  }
}

Exact NumberReader::value_of(std::string_view name) {
  const Constant* constant = find(name);
  if (constant == nullptr) throw InputError("unknown constant " + in_quotes(name));
  return constant->value.value();
}

void NumberReader::keep_to_field(const Exact& number) {
  if (number.radicand() != 0 && radicand_ != 0 && number.radicand() != radicand_) {
    throw InputError("two different fields: this has sqrt(" + std::to_string(number.radicand()) +
                     "), but the file also has sqrt(" + std::to_string(radicand_) + ")");
  }
  radicand_ = std::max(radicand_, number.radicand());
}

Exact NumberReader::number_in(std::string_view text) {
  Exact number = parse_number(
      text, [this](std::string_view name) { return value_of(name); },
      [this](std::string_view name) { return find(name) != nullptr; });
  keep_to_field(number);
  return number;
}

Exact NumberReader::read(const JsonValue& value) {
  if (value.kind() != JsonKind::number && value.kind() != JsonKind::string) value.fail("expected a number");
  try {
    return number_in(value.text());
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

Exact NumberReader::read_count(const JsonValue& value) {
  try {
    return parse_count(value.text(), [this](std::string_view name) { return value_of(name); });
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

Polynomial NumberReader::read_formula(const JsonValue& value) {
  if (value.kind() != JsonKind::number && value.kind() != JsonKind::string)
    value.fail("expected a formula in u, as text");
  if (value.kind() == JsonKind::number && is_decimal(value.text())) return {read(value)};
  try {
    for (const std::string_view name : constants_in(value.text())) {
      const bool is_variable = keyword_of(name) == "u";
      if (is_variable && constants_.contains(name))
        throw InputError("u is the variable of a formula, so no constant can have that name");
      if (!is_variable && find(name) == nullptr)
        throw InputError("unknown constant " + in_quotes(name) + "; a formula is a polynomial in u");
    }
    Polynomial p = parse_formula(
        value.text(), [this](std::string_view name) { return value_of(name); },
        [this](std::string_view name) { return find(name) != nullptr; });
    for (const Exact& c : p.coefficients()) keep_to_field(c);
    return p;
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

}  // namespace cutdensity
