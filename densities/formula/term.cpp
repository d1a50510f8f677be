#include "densities/formula/term.hpp"

#include <set>

#include "base/support/errors.hpp"

namespace cutdensity {

std::optional<Exact> Term::constant_of(NodeId id) const {
  const TermNode& node = nodes_.at(id);
  return node.op == TermOp::linear && node.operands.empty() ? std::optional(node.constant.exact) : std::nullopt;
}

std::vector<NodeId> Term::needed_for(NodeId top, Bodies bodies) const {
  std::set<NodeId, std::greater<>> needed = {top};
  for (auto id = needed.begin(); id != needed.end(); ++id) {
    const TermNode& node = nodes_.at(*id);
    if (node.is_computed() || bodies == Bodies::included) needed.insert(node.operands.begin(), node.operands.end());
  }
  return {needed.rbegin(), needed.rend()};
}

NodeId Term::add(TermNode node) {
  std::vector<Exact> numbers = {node.constant.exact};
  for (const Coefficient& factor : node.factors) numbers.push_back(factor.exact);
  const auto [place, is_new] =
      known_.try_emplace({node.op, node.operands, numbers, node.reading, node.among}, static_cast<NodeId>(size()));
  if (!is_new) return place->second;
  for (const NodeId operand : node.operands) node.uses |= nodes_.at(operand).uses;
  if (node.op == TermOp::reading) node.uses = 1U << static_cast<unsigned>(node.reading.place);
  if (node.op == TermOp::time) node.uses = TermNode::kTime;
  if (node.is_over_others()) node.uses = (node.uses & ~TermNode::kOther) | TermNode::kOverOthers;
  if (node.op == TermOp::integral) node.uses = (node.uses & ~TermNode::kTime) | TermNode::kIntegral;
  nodes_.push_back(std::move(node));
  return place->second;
}

NodeId Term::linear(Exact start, const std::vector<std::pair<Exact, NodeId>>& terms) {
  std::map<NodeId, Exact> collected;
  for (const auto& [factor, id] : terms) {
    const TermNode& node = nodes_.at(id);
    if (node.op != TermOp::linear) {
      collected[id] += factor;
      continue;
    }
    start += factor * node.constant.exact;
    for (std::size_t i = 0; i < node.operands.size(); ++i)
      collected[node.operands[i]] += factor * node.factors[i].exact;
  }
  TermNode sum = {.constant = start};
  for (const auto& [id, factor] : collected) {
    if (factor.is_zero()) continue;
    sum.operands.push_back(id);
    sum.factors.emplace_back(factor);
  }
  if (start.is_zero() && sum.operands.size() == 1 && sum.factors[0].exact == 1) return sum.operands[0];
  return add(std::move(sum));
}

NodeId Term::multiply(NodeId a, NodeId b) {
  for (const auto& [x, y] : {std::pair(a, b), std::pair(b, a)}) {
    const TermNode& node = nodes_.at(x);
    if (const std::optional<Exact> factor = constant_of(x)) return linear(0, {{*factor, y}});
    if (node.op == TermOp::linear && node.operands.size() == 1 && node.constant.exact.is_zero())
      return linear(0, {{node.factors[0].exact, multiply(node.operands[0], y)}});
  }
  return add({.op = TermOp::multiply, .operands = {std::min(a, b), std::max(a, b)}});
}

NodeId Term::function(TermOp op, NodeId x) {
  const std::optional<Exact> value = constant_of(x);
  if (op == TermOp::inverse && value) return constant(1 / *value);
  if (op == TermOp::exp && value == 0) return constant(1);
  if (op == TermOp::log && value == 1) return constant(0);
  return add({.op = op, .operands = {x}});
}

NodeId Term::input(TermOp op, const Reading& reading) { return add({.op = op, .reading = reading}); }

NodeId Term::uncertain(double size) {
  nodes_.push_back({.op = TermOp::uncertain, .constant = size >= 0 && size < DBL_MAX ? Exact::from_double(size) : -1});
  return static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Term::over_others(TermOp op, NodeId body, Among among, Place of) {
  if (constant_of(body) == (op == TermOp::sum ? 0 : 1)) return body;
  return add({.op = op, .operands = {body}, .reading = {among == Among::all ? Place::own : of}, .among = among});
}

// A factor without t goes in front.
NodeId Term::integral(NodeId body) {
  const TermNode& node = nodes_.at(body);
  if ((node.uses & TermNode::kTime) == 0) return body;
  if (node.op == TermOp::linear && node.operands.size() == 1) return with_operands(node, {integral(node.operands[0])});
  for (std::size_t i = 0; i < 2 && node.op == TermOp::multiply; ++i) {
    if ((nodes_[node.operands[i]].uses & TermNode::kTime) == 0)
      return multiply(node.operands[i], integral(node.operands[1 - i]));
  }
  return add({.op = TermOp::integral, .operands = {body}});
}

NodeId Term::with_operands(const TermNode& node, const std::vector<NodeId>& operands) {
  if (node.op == TermOp::linear) {
    std::vector<std::pair<Exact, NodeId>> terms;
    for (std::size_t i = 0; i < operands.size(); ++i) terms.emplace_back(node.factors[i].exact, operands[i]);
    return linear(node.constant.exact, terms);
  }
  if (node.op == TermOp::multiply) return multiply(operands[0], operands[1]);
  if (node.is_computed()) return function(node.op, operands[0]);
  if (node.is_over_others()) return over_others(node.op, operands[0], node.among, node.reading.place);
  if (node.op == TermOp::uncertain) return uncertain(node.constant.range.upper());
  return node.op == TermOp::integral ? integral(operands[0]) : input(node.op, node.reading);
}

NodeId Term::copy(const Term& source, NodeId top, const Replacement& replace) {
  std::map<NodeId, NodeId> copies;
  for (const NodeId id : source.needed_for(top, Bodies::included)) {
    std::vector<NodeId> operands;
    for (const NodeId operand : source[id].operands) operands.push_back(copies.at(operand));
    const std::optional<NodeId> replaced = replace ? replace(source[id], operands) : std::nullopt;
    copies[id] = replaced ? *replaced : with_operands(source[id], operands);
  }
  return copies.at(top);
}

NodeId Term::with_other_at(NodeId top, std::optional<Place> place) {
  return copy(*this, top, [&](const TermNode& node, const std::vector<NodeId>&) -> std::optional<NodeId> {
    if (node.op != TermOp::reading || node.reading.place != Place::other) return std::nullopt;
    if (place) return input(TermOp::reading, {*place, node.reading.curve, node.reading.derivative});
    return node.reading.derivative == 0 ? std::optional(constant(0)) : std::nullopt;  // f(0) stays among the f(v).
  });
}

NodeId Term::derivative(NodeId top, Place by) {
  std::map<NodeId, NodeId> slopes;
  for (const NodeId id : needed_for(top, Bodies::left_out)) {
    const TermNode& node = nodes_[id];
    const std::vector<NodeId>& x = node.operands;
    NodeId& slope = slopes[id] = constant(0);
    if ((node.uses & 1U << static_cast<unsigned>(by)) == 0) continue;
    if (node.op == TermOp::reading) {
      const auto& [place, curve, order] = node.reading;
      slope = curve == Reading::kCoordinate ? constant(1) : input(TermOp::reading, {place, curve, order + 1});
    } else if (node.op == TermOp::linear) {
      std::vector<std::pair<Exact, NodeId>> terms;
      for (std::size_t i = 0; i < x.size(); ++i) terms.emplace_back(node.factors[i].exact, slopes.at(x[i]));
      slope = linear(0, terms);
    } else if (node.op == TermOp::multiply) {
      slope = linear(0, {{1, multiply(slopes.at(x[0]), x[1])}, {1, multiply(x[0], slopes.at(x[1]))}});
    } else if (node.op == TermOp::inverse) {
      slope = linear(0, {{-1, multiply(slopes.at(x[0]), multiply(id, id))}});
    } else {
      slope = multiply(slopes.at(x[0]), node.op == TermOp::exp ? id : function(TermOp::inverse, x[0]));
    }
  }
  return slopes.at(top);
}

Routine::Routine(const Term& term, NodeId top) : is_zero_(term.constant_of(top) == 0) {
  const std::vector<NodeId> ids = term.needed_for(top, Term::Bodies::left_out);
  for (const NodeId id : ids) {
    Step& step = steps_.emplace_back(Step{id, &term[id], {}});
    for (std::size_t i = 0; term[id].is_computed() && i < term[id].operands.size(); ++i)
      step.operands.push_back(std::lower_bound(ids.begin(), ids.end(), term[id].operands[i]) - ids.begin());
  }
}

}  // namespace cutdensity
