#include "tools/sampling/float_formula.hpp"

#include "densities/formula/formula.hpp"
#include "densities/formula/integrals.hpp"

namespace cutdensity {
namespace {

struct Float {
  double x;

  friend Float operator+(Float a, Float b) { return {a.x + b.x}; }
  friend Float operator*(Float a, Float b) { return {a.x * b.x}; }
  friend Float scaled(const Coefficient& factor, Float a) { return {factor.range.midpoint() * a.x}; }
  friend Float inverse(Float a) { return {1 / a.x}; }
  friend Float exp(Float a) { return {std::exp(a.x)}; }
  friend Float from_zero_to(Float a) { return a; }
  friend Float uncertain(Float /*one*/, double size) { return {0 * size}; }  // No number if the size is infinite.
};

Float over_rest(TermOp op, Float /*one*/, const RestValues<Float>& values) {
  return op == TermOp::sum ? values.sum : exp(values.sum);
}

}  // namespace

std::shared_ptr<const Program> float_program(const Scheme& scheme, Terminals terminals) {
  constexpr double kAccuracy = 1e-10;
  const Term term = without_integrals(scheme.formula->term, scheme.parts, terminals, kAccuracy);
  return std::make_shared<const Program>(term, term.root);
}

double formula_value(const Program& program, std::span<const FloatPart> parts, const FloatPoint& point) {
  const auto at = [parts](double u, Side side) {
    return [parts, u, side](const Reading& reading) -> Float {
      if (reading.curve == Reading::kCoordinate) return {u};
      return {reading.derivative == 0 ? parts[reading.curve].distribution(u) : parts[reading.curve].density(u, side)};
    };
  };
  double total = 0;
  for (std::size_t end = 0; end < 2; ++end) {
    const double own = point.at[end];
    const auto side_of = [&](double v) {
      return v > own || (v == own && end == 1 && own > 0) ? Among::above : Among::below;
    };
    Scene<Float> scene = {{1}, {point.terminals == 0 ? kFloatMany : point.terminals}, at(own, EdgePoint::side_of(end))};
    for (std::size_t l = 0; l < point.at.size(); ++l) {
      const Among side = l == 0 && point.at[0] == own ? Among::above : side_of(point.at[l]);
      if (l != end) scene.others.push_back({at(point.at[l], l == 1 ? Side::left : Side::right), side});
    }
    const double even = point.rest_coordinate();
    if (point.rest_count > 0)
      scene.others.push_back({at(even, Side::right), side_of(even), static_cast<std::int64_t>(point.rest_count)});
    if (point.terminals == 0) scene.rest = {at(0, Side::right), {point.rest}, {kFloatMany}, Among::below};
    total += evaluate(program, scene).x;
  }
  return total;
}

}  // namespace cutdensity
