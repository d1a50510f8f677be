// A formula for a cut density, as a graph of operations. docs/formulas.md defines what it means.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "base/numeric/stadium.hpp"

namespace cutdensity {

using NodeId = std::uint32_t;

enum class TermOp {
  // These are computed from their operands.
  linear,  ///< A constant, and a multiple of each operand.
  multiply,
  inverse,
  exp,
  log,
  // These are inputs.
  reading,    ///< A coordinate, or a curve there.
  terminals,  ///< k
  time,       ///< t
  uncertain,  ///< Some number that is at most the constant in size; any number if that is negative.
  // These have one operand, their body, in which they set v or t.
  sum,
  product,
  integral
};

/// A coordinate: u, the edge's other end where a term names it, or v.
enum class Place { own, partner, other };
/// The coordinates v that a sum or a product runs over.
enum class Among { all, above, below };

struct Reading {
  static constexpr std::size_t kCoordinate = SIZE_MAX;  ///< In place of a curve.

  Place place = Place::own;
  std::size_t curve = kCoordinate;
  std::size_t derivative = 0;  ///< 0 reads F, and 1 reads f.
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 that an ordering is compared with for a pointer.
  friend auto operator<=>(const Reading&, const Reading&) = default;
};

struct TermNode {
  /// What a value depends on, as bits. The first three are those of the places.
  enum Use : unsigned { kOwn = 1, kPartner = 2, kOther = 4, kTime = 8, kOverOthers = 16, kIntegral = 32 };

  TermOp op = TermOp::linear;
  std::vector<NodeId> operands = {};
  Coefficient constant = {};
  std::vector<Coefficient> factors = {};
  Reading reading = {};  ///< Of a sum or a product, only the place: the one that v is above or below.
  Among among = Among::all;
  unsigned uses = 0;

  [[nodiscard]] bool is_computed() const { return op <= TermOp::log; }
  [[nodiscard]] bool is_over_others() const { return op == TermOp::sum || op == TermOp::product; }
};

/// Operands come before the nodes that use them. Equal nodes are one, constants are folded and like terms collected, so
/// 1 - F(u) + F(u) is the constant 1. Throws InputError on a division by the constant 0.
class Term {
 public:
  NodeId root = 0;

  [[nodiscard]] const TermNode& operator[](NodeId id) const { return nodes_.at(id); }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] std::optional<Exact> constant_of(NodeId id) const;
  /// The nodes that `top` needs, operands first. The bodies of sums, products and integrals count only if asked for.
  enum class Bodies { left_out, included };
  [[nodiscard]] std::vector<NodeId> needed_for(NodeId top, Bodies bodies) const;

  NodeId constant(const Exact& value) { return linear(value, {}); }
  NodeId linear(Exact start, const std::vector<std::pair<Exact, NodeId>>& terms);
  NodeId multiply(NodeId a, NodeId b);
  /// An inverse, an exponential or a logarithm.
  NodeId function(TermOp op, NodeId x);
  NodeId input(TermOp op, const Reading& reading = {});
  /// Each is a node of its own, so two never cancel.
  NodeId uncertain(double size);
  NodeId over_others(TermOp op, NodeId body, Among among = Among::all, Place of = Place::own);
  NodeId integral(NodeId body);

  /// Gets a node and the copies of its operands. It may return what is to stand in its place.
  using Replacement = std::function<std::optional<NodeId>(const TermNode&, const std::vector<NodeId>&)>;
  /// Copies a node of any term into this one.
  NodeId copy(const Term& source, NodeId top, const Replacement& replace = {});
  /// With another place for v; with none, at v = 0.
  NodeId with_other_at(NodeId top, std::optional<Place> place);
  /// By one coordinate, of a node without sums, products and integrals.
  NodeId derivative(NodeId top, Place by);

 private:
  NodeId add(TermNode node);
  NodeId with_operands(const TermNode& node, const std::vector<NodeId>& operands);

  std::deque<TermNode> nodes_;
  std::map<std::tuple<TermOp, std::vector<NodeId>, std::vector<Exact>, Reading, Among>, NodeId> known_;
};

/// The steps that compute one node. The term must outlive it.
class Routine {
 public:
  struct Step {
    NodeId id;
    const TermNode* node;
    std::vector<std::size_t> operands;  ///< Earlier steps.
  };

  Routine(const Term& term, NodeId top);
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] bool is_zero() const { return is_zero_; }

  /// In any arithmetic. input(step) gives each node that is not computed. `values` gets that of each step.
  template <class Number, class Input>
  const Number& run(const Number& one, const Input& input, std::vector<Number>& values) const {
    values.clear();
    for (const Step& step : steps_)
      values.push_back(step.node->is_computed() ? compute(step, one, values) : input(step));
    return values.back();
  }

 private:
  template <class Number>
  static Number compute(const Step& step, const Number& one, const std::vector<Number>& values) {
    const TermNode& node = *step.node;
    const auto operand = [&](std::size_t i) -> const Number& { return values[step.operands[i]]; };
    if (node.op == TermOp::multiply) return operand(0) * operand(1);
    if (node.op == TermOp::inverse) return inverse(operand(0));
    if (node.op == TermOp::exp) return exp(operand(0));
    if constexpr (requires { log(one); }) {
      if (node.op == TermOp::log) return log(operand(0));
    }
    if (node.op != TermOp::linear) throw std::logic_error("this arithmetic has no logarithm");
    if (step.operands.empty()) return scaled(node.constant, one);
    Number sum = scaled(node.factors[0], operand(0));
    for (std::size_t i = 1; i < step.operands.size(); ++i) sum = sum + scaled(node.factors[i], operand(i));
    return node.constant.exact.is_zero() ? sum : sum + scaled(node.constant, one);
  }

  std::vector<Step> steps_;
  bool is_zero_;
};

}  // namespace cutdensity
