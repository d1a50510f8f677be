#include "densities/formula/program.hpp"

#include "base/support/errors.hpp"

namespace cutdensity {

Program::Program(const Term& source, NodeId top) : main_(term_, term_.copy(source, top)) {
  for (const Routine::Step& step : main_.steps()) {
    if (!step.node->is_over_others()) continue;
    const NodeId body = step.node->operands[0];
    const NodeId change = term_.linear(step.node->op == TermOp::sum ? 0 : -1, {{1, body}});
    NodeId start = term_.uncertain(kInfinity);
    try {
      start = term_.with_other_at(change, step.node->among == Among::above ? std::optional(Place::own) : std::nullopt);
    } catch (const InputError&) {  // It has a pole there.
    }
    bodies_.emplace(step.id, Body{{term_, body}, {term_, start}, {term_, term_.derivative(change, Place::other)}});
  }
}

Stadium from_zero_to(const Stadium& x) { return {hull(0.0, x.real), x.reach}; }

Stadium uncertain(const Stadium& /*one*/, double size) { return {{-size, size}}; }

// A sum has a second enclosure, by its count. A product of factors x + z differs from that of the x by at most
// H (exp(sum |z|) - 1), where H bounds every partial product of the |x|.
Stadium over_rest(TermOp op, const Stadium& /*one*/, const RestValues<Stadium>& values) {
  if (is_whole_line(values.body.real)) return {values.body.real, kInfinity};
  const Stadium by_count = values.count * values.body;
  const double reach = std::min(values.sum.reach, by_count.reach);
  if (op == TermOp::sum) return {meet(values.sum.real, by_count.real), reach};
  double growth =
      product_above(values.count.real.upper(), std::max(0.0, above_rounded(values.body.real.magnitude() - 1)));
  if (values.body.real.lower() >= -1) growth = std::min(growth, values.partial_sum.real.upper());
  const double most = exp(Interval(0, std::max(0.0, growth))).upper();
  return {{values.body.real.lower() >= 0 ? 0 : -most, most}, product_above(most, Stadium::growth_by(reach))};
}

}  // namespace cutdensity
