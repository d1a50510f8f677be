// Exact numbers and polynomials from text.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/numeric/polynomial.hpp"

namespace cutdensity {

/// No numerator or denominator in an expression, at any step, may be longer.
inline constexpr std::size_t kMaxNumberBits = 4096;
inline constexpr std::size_t kMaxExpressionLength = 10'000;
/// At any step. It is that of the distribution function of a density of degree 16.
inline constexpr std::size_t kMaxFormulaDegree = 17;

/// Gives a constant's value, or throws InputError.
using ConstantLookup = std::function<Exact(std::string_view)>;

/// Says whether a name is a constant's. By default the lookup is asked for its value.
using ConstantTest = std::function<bool(std::string_view)>;

/// The exact value of decimals, constants, + - * /, integer ^, parentheses and sqrt, in any spelling of tokens.hpp.
/// Throws InputError with the cause; the caller adds the place.
Exact parse_number(std::string_view text, const ConstantLookup& lookup = {}, const ConstantTest& is_constant = {});

/// The same with the variable u, where 2u and 3(1-u) are products. It must expand to a polynomial.
Polynomial parse_formula(std::string_view text, const ConstantLookup& lookup = {},
                         const ConstantTest& is_constant = {});

/// A number that counts something. There 10-3 may be a range, and 2.000 two thousand, so both are refused.
Exact parse_count(std::string_view text, const ConstantLookup& lookup = {});

/// The names of the constants that the expression uses.
std::vector<std::string_view> constants_in(std::string_view text);

bool is_constant_name(std::string_view text);

}  // namespace cutdensity
