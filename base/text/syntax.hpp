// The grammar of expressions. docs/config.md lists what it reads.
//
// Where people or programs read one text in two ways, it chooses neither: it refuses, and shows both.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

namespace cutdensity {

enum class Operation { number, name, negate, root, add, subtract, multiply, divide, power, call, call_derivative };

/// A number or a name pushes a value on a stack. Any other step replaces the top one or two values by its result.
struct Step {
  Operation operation;
  std::string_view text;  ///< The number's digits, or the name.
  const char* place;      ///< In the whole text.
};

/// What a text may hold besides numbers.
struct Vocabulary {
  /// A formula has the variable u, and products without a sign, as in 2u.
  bool is_formula = false;
  std::function<bool(std::string_view)> is_constant;
  /// A function takes one argument, in brackets. It may have a prime, as in F'(u).
  std::function<bool(std::string_view)> is_function = {};
  const char** reached = nullptr;  ///< Gets the place of each token, so that the caller can point to an error.
};

/// The expression in postfix order. Throws InputError with the cause.
std::vector<Step> parse_steps(std::string_view text, const Vocabulary& vocabulary);

/// Whether this name, before a bracket, only spells a number, as in Rational(4, 3) or float64(1.5).
bool is_number_function(std::string_view name);

inline bool is_variable_u(std::string_view name) { return name == "u" || name == "U"; }

}  // namespace cutdensity
