#include "densities/formula/integrals.hpp"

#include "densities/formula/curve_ranges.hpp"

namespace cutdensity {
namespace {

/// The rule on [0, 1] that integrates the interpolating polynomial. Any distinct nodes will do.
struct InterpolatingRule {
  static constexpr std::size_t kPowers = 48;

  /// The nodes are 1/2, and those at these distances from it.
  InterpolatingRule(const std::vector<std::int64_t>& distances, std::int64_t unit) : offsets(1) {
    for (const std::int64_t distance : distances)
      offsets.insert(offsets.end(), {Exact(distance, unit), Exact(-distance, unit)});
    std::vector<Interval> terms;
    for (const Exact& node : offsets) {
      Polynomial others = {1};
      for (const Exact& other : offsets) others = other == node ? others : others * Polynomial{-other, 1};
      weights.push_back(others.integral(Exact(-1, 2), Exact(1, 2)) / others(node));
      terms.push_back(weights.back().interval());
      total_weight += terms.back().magnitude();
    }
    for (std::size_t j = 0; j < kPowers; ++j) {
      Interval miss = j % 2 == 0 ? std::ldexp(1.0, -static_cast<int>(j)) / Interval(static_cast<double>(j + 1)) : 0.0;
      for (const Interval& term : terms) miss -= term;
      for (std::size_t i = 0; i < terms.size(); ++i) terms[i] *= offsets[i].interval();
      misses.push_back(j < offsets.size() ? 0 : miss.magnitude());
    }
  }

  /// For a function that moves by at most 1 within this radius of 1/2. Needs radius >= 1.
  [[nodiscard]] double error(double radius) const {
    Interval sum = std::ldexp(2.0, -static_cast<int>(kPowers)) * (1.0 + total_weight);  // All later powers.
    for (std::size_t j = kPowers; j-- > 0;) sum = sum / radius + misses[j];
    return sum.upper();
  }

  std::vector<Exact> offsets;
  std::vector<Exact> weights;
  Interval total_weight;
  std::vector<double> misses;  ///< On each power of t - 1/2.
};

/// Gauss's nodes, rounded. Their weights are positive, which keeps a bracket tight. Only equal steps are exact enough
/// for a point.
std::vector<const InterpolatingRule*> rules_for(double accuracy) {
  constexpr std::int64_t kUnit = 1'000'000'000'000;
  if (accuracy < 1e-14) {
    static const InterpolatingRule even({1, 2, 3, 4, 5, 6, 7, 8}, 16);
    return {&even};
  }
  static const InterpolatingRule three({387'298'334'621}, kUnit);
  static const InterpolatingRule five({269'234'655'053, 453'089'922'969}, kUnit);
  static const InterpolatingRule seven({202'922'575'689, 370'765'592'800, 474'553'956'171}, kUnit);
  return {&three, &five, &seven};
}

class Integrator {
 public:
  Integrator(Term& term, NodeId body, Scene<Stadium> scene, double accuracy)
      : term_(term), body_(body), program_(term, body), scene_(std::move(scene)), accuracy_(accuracy) {}

  /// The mean over a panel, whose ends are exact doubles.
  NodeId mean(double centre, double width) {
    constexpr double kNarrowest = 1.0 / 64;
    const std::vector<const InterpolatingRule*> rules = rules_for(accuracy_);
    std::vector<double> errors(rules.size(), kInfinity);
    for (const double radius : {1, 2, 4, 8, 16}) {
      const Stadium moved = at({centre, radius * width});
      if (is_whole_line(moved.real)) return term_.uncertain(kInfinity);
      for (std::size_t i = 0; i < rules.size(); ++i)
        errors[i] = std::min(errors[i], product_above(moved.reach, rules[i]->error(radius)));
    }
    std::size_t chosen = 0;
    while (chosen + 1 < rules.size() && !(errors[chosen] <= accuracy_)) ++chosen;
    if (!(errors[chosen] <= accuracy_) && width > kNarrowest) {
      const NodeId left = mean(centre - width / 4, width / 2);
      return term_.linear(0, {{Exact(1, 2), left}, {Exact(1, 2), mean(centre + width / 4, width / 2)}});
    }
    const double largest = at({{centre - width / 2, centre + width / 2}}).real.magnitude();
    if (!(errors[chosen] < largest)) return term_.uncertain(largest);

    std::vector<std::pair<Exact, NodeId>> terms = {{1, term_.uncertain(errors[chosen])}};
    for (std::size_t i = 0; i < rules[chosen]->offsets.size(); ++i) {
      const NodeId time =
          term_.constant(Exact::from_double(centre) + Exact::from_double(width) * rules[chosen]->offsets[i]);
      const auto set_time = [time](const TermNode& node, const std::vector<NodeId>&) {
        return node.op == TermOp::time ? std::optional(time) : std::nullopt;
      };
      terms.emplace_back(rules[chosen]->weights[i], term_.copy(term_, body_, set_time));
    }
    return term_.linear(0, terms);
  }

 private:
  Stadium at(const Stadium& time) {
    scene_.time = time;
    return evaluate(program_, scene_);
  }

  Term& term_;
  NodeId body_;
  Program program_;
  Scene<Stadium> scene_;
  double accuracy_;
};

}  // namespace

Term without_integrals(const Term& term, const Scene<Stadium>& scene, double accuracy) {
  Term result;
  result.root = result.copy(term, term.root, [&](const TermNode& node, const std::vector<NodeId>& operands) {
    return node.op == TermOp::integral ? std::optional(Integrator(result, operands[0], scene, accuracy).mean(0.5, 1))
                                       : std::nullopt;
  });
  return result;
}

Term without_integrals(const Term& term, const std::vector<Part>& parts, Terminals terminals, double accuracy) {
  if ((term[term.root].uses & TermNode::kIntegral) == 0) return term;
  const CurveRanges curves(parts);
  std::map<Reading, Interval> known;
  const auto anywhere = [&](const Reading& reading) {
    if (!known.contains(reading)) known[reading] = curves.up_to(reading, 1);
    return Stadium{known[reading]};
  };
  const Interval k = terminals.is_any() ? Interval(2, kInfinity) : static_cast<double>(terminals.count());
  const Scene<Stadium>::Rest others = {anywhere, {{0, 1}}, {{k.lower() - 1, k.upper() - 1}}, Among::all};
  return without_integrals(term, {.one = {1.0}, .terminals = {k}, .own = anywhere, .rest = others}, accuracy);
}

}  // namespace cutdensity
