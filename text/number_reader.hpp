#pragma once

#include <map>

#include "numeric/exact.hpp"
#include "text/json_document.hpp"

namespace cutdensity {

/// Reads the numbers of one JSON file. They may use its constants, and all their roots must lie in one field.
class NumberReader {
 public:
  /// Evaluates an object of constants, which may use each other in any order.
  void define(const JsonValue& constants);
  Exact read(const JsonValue& value);
  /// The d of the file's field Q(sqrt(d)); 0 if all numbers so far are rational.
  [[nodiscard]] std::int64_t radicand() const { return radicand_; }

 private:
  struct Constant {
    JsonValue source;
    std::optional<Exact> value;
    bool in_progress = false;
  };

  Constant* find(std::string_view name);
  void evaluate(Constant& constant);

  std::map<std::string_view, Constant> constants_;
  std::multimap<std::string, Constant*> by_keyword_;
  std::int64_t radicand_ = 0;
};

}  // namespace cutdensity
