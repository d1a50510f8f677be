#pragma once

#include <map>

#include "base/numeric/polynomial.hpp"
#include "base/text/json_document.hpp"

namespace cutdensity {

/// Reads the numbers of one JSON file. They may use its constants, and all their roots must lie in one field.
class NumberReader {
 public:
  /// Evaluates an object of constants, which may use each other in any order. Each replacement is a constant's name
  /// and the text that stands in for its own; it must outlive this.
  void define(const std::optional<JsonValue>& constants,
              const std::vector<std::pair<std::string, std::string>>& replacements = {});
  Exact read(const JsonValue& value);
  /// As parse_count does. The constants must be defined.
  Exact read_count(const JsonValue& value);
  /// A polynomial in u.
  Polynomial read_formula(const JsonValue& value);
  /// Whether a name stands for a constant, and whether it does so in this very letter case.
  bool has(std::string_view name) { return find(name) != nullptr; }
  [[nodiscard]] bool has_exactly(std::string_view name) const { return constants_.contains(name); }
  Exact value_of(std::string_view name);
  /// Throws InputError if the number lies in another field than those before it.
  void keep_to_field(const Exact& number);
  /// The d of the file's field Q(sqrt(d)); 0 if all numbers so far are rational.
  [[nodiscard]] std::int64_t radicand() const { return radicand_; }

 private:
  struct Constant {
    JsonValue source;
    std::optional<Exact> value;
    bool in_progress = false;
    const std::string* replacement = nullptr;

    [[nodiscard]] std::string_view text() const { return replacement != nullptr ? *replacement : source.text(); }
  };

  Constant* find(std::string_view name);
  void evaluate(Constant& constant);
  Exact number_in(std::string_view text);

  std::map<std::string_view, Constant> constants_;
  std::multimap<std::string, Constant*> by_keyword_;
  std::int64_t radicand_ = 0;
};

}  // namespace cutdensity
