// A formula scheme in plain floating point.
#pragma once

#include "densities/formula/program.hpp"
#include "tools/sampling/float_point.hpp"

namespace cutdensity {

/// Stands for any number of terminals.
inline constexpr double kFloatMany = 1e18;

/// The scheme's term without its integrals.
std::shared_ptr<const Program> float_program(const Scheme& scheme, Terminals terminals);

double formula_value(const Program& program, std::span<const FloatPart> parts, const FloatPoint& point);

}  // namespace cutdensity
