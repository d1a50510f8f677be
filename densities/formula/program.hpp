// Evaluates a term, in any arithmetic: exactly at a point, or as Taylor models on a box.
#pragma once

#include "base/numeric/bracket.hpp"
#include "densities/formula/term.hpp"

namespace cutdensity {

/// A term, compiled.
class Program {
 public:
  /// The body e of a sum, or e - 1 for a product, is start + v slope, by Lemma (rest of a formula). For the coordinates
  /// above u it is start + (v - u) slope.
  struct Body {
    Routine whole;
    Routine start;
    Routine slope;
  };

  Program(const Term& source, NodeId top);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  [[nodiscard]] const Routine& main() const { return main_; }
  [[nodiscard]] const Body& body_of(NodeId id) const { return bodies_.at(id); }

 private:
  Term term_;
  Routine main_;
  std::map<NodeId, Body> bodies_;
};

/// The coordinates as one end of the edge sees them.
template <class Number>
struct Scene {
  using Coordinate = std::function<Number(const Reading&)>;
  /// Terminals that have one coordinate.
  struct Group {
    Coordinate at;
    Among side;
    std::int64_t count = 1;
  };
  /// Terminals of whose coordinates only a range from 0 and the total are known.
  struct Rest {
    Coordinate at;  ///< Holds every value on that range.
    Number total;
    Number count;
    Among side;  ///< `all` if they may lie on either side of u, which is then in that range too.
  };

  Number one;
  Number terminals;
  Coordinate own;
  std::vector<Group> others = {};
  std::optional<Rest> rest = {};
  std::optional<Number> time = {};
};

/// What is known about the e or e - 1 of a rest's terminals.
template <class Number>
struct RestValues {
  Number body;         ///< e at each of them.
  Number count;        ///< Of those that the sum or product takes.
  Number sum;          ///< Over those.
  Number partial_sum;  ///< Over any subset of those.
  bool is_linear;      ///< Each is v times a slope, and all are taken.
};

// An arithmetic supplies these besides its operations: from_zero_to(x), which holds [0, x]; uncertain(one, size);
// and over_rest(op, one, values), the rest's sum or product.

template <class Number>
class SceneEvaluator {
 public:
  SceneEvaluator(const Program& program, const Scene<Number>& scene) : program_(program), scene_(scene) {}

  Number run(const Routine& routine, const typename Scene<Number>::Coordinate& other = {}) const {
    std::vector<Number> values;
    values.reserve(routine.steps().size());
    return routine.run(
        scene_.one,
        [&](const Routine::Step& step) -> Number {
          const TermNode& node = *step.node;
          if (node.op == TermOp::reading)
            return (node.reading.place == Place::other ? other : scene_.own)(node.reading);
          if (node.op == TermOp::terminals) return scene_.terminals;
          if (node.op == TermOp::time) return scene_.time.value();
          if (node.op == TermOp::uncertain) return uncertain(scene_.one, size_of(node));
          return over_others(node, program_.body_of(step.id));
        },
        values);
  }

 private:
  static double size_of(const TermNode& node) {
    return node.constant.exact.sign() < 0 ? kInfinity : node.constant.range.upper();
  }

  /// Sums or multiplies `count` copies of x into the total, by doubling.
  static void join(TermOp op, Number x, std::int64_t count, std::optional<Number>& total) {
    for (; count > 0; count /= 2) {
      if (count % 2 == 1) total = !total ? x : (op == TermOp::sum ? *total + x : *total * x);
      if (count > 1) x = op == TermOp::sum ? x + x : x * x;
    }
  }

  Number over_others(const TermNode& node, const Program::Body& body) const {
    const auto may_take = [&](Among side) {
      return node.among == Among::all || side == Among::all || side == node.among;
    };
    std::optional<Number> total;
    for (const auto& group : scene_.others) {
      if (may_take(group.side)) join(node.op, run(body.whole, group.at), group.count, total);
    }
    if (scene_.rest && may_take(scene_.rest->side)) {
      const auto& [at, mass, count, side] = *scene_.rest;
      const bool takes_all = node.among == Among::all || side != Among::all;
      const Number start = run(body.start, at);
      const Number slope = run(body.slope, at);
      const Number partial = from_zero_to(count) * start + from_zero_to(mass) * slope;
      const RestValues<Number> values = {run(body.whole, at), takes_all ? count : from_zero_to(count),
                                         takes_all ? count * start + mass * slope : partial, partial,
                                         takes_all && body.start.is_zero()};
      join(node.op, over_rest(node.op, scene_.one, values), 1, total);
    }
    return total ? *total : (node.op == TermOp::sum ? scaled({}, scene_.one) : scene_.one);
  }

  const Program& program_;
  const Scene<Number>& scene_;
};

/// The program must have no integral.
template <class Number>
Number evaluate(const Program& program, const Scene<Number>& scene) {
  return SceneEvaluator<Number>(program, scene).run(program.main());
}

Stadium from_zero_to(const Stadium& x);
Stadium uncertain(const Stadium& one, double size);
Stadium over_rest(TermOp op, const Stadium& one, const RestValues<Stadium>& values);

template <class End>
Bracket<End> from_zero_to(const Bracket<End>& x) {
  return x.lower() ? Bracket<End>(scaled({}, *x.lower())).up_to(x) : x;
}

template <class End>
Bracket<End> uncertain(const Bracket<End>& one, double size) {
  return scaled({}, one).widened(size);
}

/// By Lemma (rest of a formula).
template <class End>
Bracket<End> over_rest(TermOp op, const Bracket<End>& one, const RestValues<Bracket<End>>& values) {
  const Interval factor = values.body.range();
  if (is_whole_line(factor)) return {};
  if (op == TermOp::sum) return values.sum;
  if (factor.lower() < -1) return {};
  const double change = (factor - 1.0).magnitude();
  const Bracket<End> least = values.is_linear && change <= 0.5
                                 ? exp(values.sum.widened(product_above(change, values.sum.range().magnitude())))
                                 : scaled({}, one);
  const double by_negative = product_above(std::max(0.0, -factor.lower()), exp(values.partial_sum.range()).upper());
  return least.up_to(exp(values.sum)).widened(by_negative);
}

}  // namespace cutdensity
