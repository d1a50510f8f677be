#include "text/number_reader.hpp"

#include "support/errors.hpp"
#include "text/expression.hpp"
#include "text/text.hpp"

namespace cutdensity {

void NumberReader::define(const JsonValue& constants) {
  const std::vector<JsonValue> entries = constants.entries(JsonKind::object, "an object of named numbers");
  for (const JsonValue& entry : entries) {
    const std::string_view name = trimmed(entry.key());
    if (!is_constant_name(name))
      entry.fail("a constant's name is letters, digits and _, starts with a letter, and is not sqrt");
    const auto [place, is_new] = constants_.emplace(name, Constant{entry, std::nullopt});
    if (!is_new) entry.fail("duplicate key " + in_quotes(name));
    by_keyword_.emplace(keyword_of(name), &place->second);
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
    path.push_back({next, constants_in(next->source.text())});
  };
  for (enter(&constant); !path.empty();) {
    Frame& frame = path.back();
    if (frame.needs.empty()) {
      frame.constant->value = read(frame.constant->source);
      path.pop_back();
    } else {
      Constant* needed = find(frame.needs.back());
      frame.needs.pop_back();
      enter(needed);
    }
  }
}

Exact NumberReader::read(const JsonValue& value) {
  if (value.kind() != JsonKind::number && value.kind() != JsonKind::string) value.fail("expected a number");
  try {
    Exact number = parse_number(value.text(), [this](std::string_view name) {
      const Constant* constant = find(name);
      if (constant == nullptr) throw InputError("unknown constant " + in_quotes(name));
      return constant->value.value();
    });
    if (number.radicand() != 0 && radicand_ != 0 && number.radicand() != radicand_) {
      throw InputError("two different fields: this has sqrt(" + std::to_string(number.radicand()) +
                       "), but the file also has sqrt(" + std::to_string(radicand_) + ")");
    }
    radicand_ = std::max(radicand_, number.radicand());
    return number;
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

}  // namespace cutdensity
