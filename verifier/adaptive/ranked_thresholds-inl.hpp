// Ranked thresholds; independent thresholds have one rank. For each rank, the density has the integral over t of the
// sum over both ends i of p f_i prod (1 - C_l - t p F_l). A lane is one node of a quadrature for that integral, or the
// subtracted term, which has the same form.

#if defined(CUTDENSITY_RANKED_THRESHOLDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_RANKED_THRESHOLDS_INL
#undef CUTDENSITY_RANKED_THRESHOLDS_INL
#else
#define CUTDENSITY_RANKED_THRESHOLDS_INL
#endif

#include "verifier/adaptive/lane_view-inl.hpp"
#include "verifier/slopes.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// What the rest adds to the sum of F over some ranks, each times its share.
struct RankSlopes {
  PerRestQuantity<Interval> rest = {};
  Interval ratio = {};  ///< The range of F(u) / u up to alpha.

  /// Those of the earlier ranks, plus `time` times those of the next.
  [[nodiscard]] RankSlopes plus(double time, const RankSlopes& next) const {
    return {{rest[0] + time * next.rest[0], rest[1] + time * next.rest[1]}, ratio + time * next.ratio};
  }
  void add(const RankSlopes& next) { *this = {{rest[0] + next.rest[0], rest[1] + next.rest[1]}, ratio + next.ratio}; }
};

/// The rest multiplies the integrand by at most e^-(these slopes times its quantities): Lemma (rest of a product).
/// `bend` is alpha, or 0 to leave out the term of second order.
inline PerRestQuantity<Interval> least_decay(const RankSlopes& slopes, const Interval& bend) {
  const auto least = [](const Interval& x) { return Interval(std::max(0.0, x.lower())); };
  return {least(slopes.rest[kTotalLessSquares]),
          least(slopes.rest[kSquares]) + bend * least(slopes.ratio) * least(slopes.ratio) / 2.0};
}

/// The lane of the subtracted term. It needs a lower bound on the rest's factor, from Lemma (rest of a product). For
/// any number of terminals, or if a factor can come near 0, the term is left out.
inline void add_subtracted_lane(const Scheme& scheme, const Reduction& reduction, const RankSlopes& all_ranks,
                                std::vector<Lane>& lanes) {
  constexpr double kLeastFactor = 0.01;  // Below this the lower bound is as good as 0.
  const Interval steepest = all_ranks.ratio.upper();
  const Interval spared = 1.0 - steepest * reduction.alpha_range;
  if (reduction.terminals.is_any()) return;
  if (!reduction.keeps_all() && !(reduction.has_squares() && spared.lower() > kLeastFactor)) return;
  const Interval bend = steepest * steepest * reduction.alpha_range / (2.0 * spared);
  const PartSum sum = {
      .first = 0,
      .end = scheme.parts.size(),
      .rest_slope = {all_ranks.rest[kTotalLessSquares].upper(), all_ranks.rest[kSquares].upper() + bend}};
  lanes.push_back({.weight = -scheme.weight.interval() / static_cast<double>(reduction.terminals.count()),
                   .sums = {sum},
                   .ranked = {.time = 1}});
}

// By Lemma (quadrature), a derivative in t multiplies the integrand's bound, 1, by at most the sum of p F. That holds
// for the true integrand, with all coordinates. If it is too steep, the rule is applied to the reduced one, whose
// exponent is linear in t once the term of second order is left out.
inline std::vector<Lane> ranked_lanes(const Scheme& scheme, const Reduction& reduction, const Steering& steering) {
  constexpr double kSteep = 12;  // Past this growth, a rule needs too many nodes.
  std::vector<Lane> lanes;
  RankSlopes earlier;
  for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
    const Part& rank = scheme.parts[s];
    const Interval share = rank.amount.interval();
    RankSlopes own;
    if (!reduction.keeps_all())
      own = {rest_slopes(rank, reduction), share * slope_range(rank.density, reduction.alpha)};
    const double true_growth = (share * slope_range(rank.density, 1)).upper();
    const double reduced_growth =
        (share * static_cast<double>(reduction.most_coordinates - 1) + hull(own.rest[0], own.rest[1])).upper();
    const bool bends = reduction.has_squares() && true_growth < kSteep;
    const double growth = bends ? true_growth : std::min(true_growth, reduced_growth);
    const std::size_t degree = reduction.keeps_all() ? reduction.most_coordinates - 1 : kNoDegree;
    const Quadrature rule = steering.quadrature_rule(growth, degree);
    const double error = quadrature_error(rule, growth, degree);
    if (!(error < 0.5)) return {};  // That includes a rule without nodes, which would leave out the rank.
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const RankSlopes slopes = earlier.plus(rule.nodes[j], own);
      PartSum sum = {.first = s, .end = s + 1, .rest_slope = least_decay(slopes, bends ? reduction.alpha_range : 0.0)};
      if (reduction.rest_is_spread_evenly) sum.rest_slope = slopes.rest;
      lanes.push_back({.weight = scheme.weight.interval() * rule.weights[j],
                       .sums = {sum},
                       .ranked = {rule.nodes[j], (error / (1.0 - Interval(error))).magnitude()}});
      if (s > 0) lanes.back().sums.push_back({.first = 0, .end = s, .cuts = false});
    }
    earlier.add(own);
  }
  add_subtracted_lane(scheme, reduction, earlier, lanes);
  return lanes;
}

/// It is a product of one curve for each variable, but for the sum over both ends.
inline Model ranked_model(const LaneView& in) {
  const std::size_t variables = in.pool.basis.variables;
  std::array<Curve, kMaxVariables> spared;
  for (std::size_t l = 0; l < in.coordinates; ++l) {
    const Curve own = exact(in.read(in.block.ranked.time)) * in.cdf(0, l);
    spared[l] = 1 - (in.sums > 1 ? in.cdf(1, l) + own : own);
  }
  const std::array<Curve, 2> f = {in.f(0, 0), in.f(0, 1)};
  std::array<Curve, 2> cuts = f;
  if (in.rest_quantities > 0) {
    Separable exponent;
    for (std::size_t i = 0; i < in.rest_quantities; ++i)
      exponent.add(in.read(in.block.rest_slopes[0][i]), in.request.rest[i], variables);
    std::array<Curve, kMaxVariables> decay;
    exp_minus(exponent, in.degree, decay);
    for (std::size_t l = 0; l < variables; ++l) spared[l] = l < in.coordinates ? spared[l] * decay[l] : decay[l];
    for (std::size_t i = 0; i < 2; ++i) cuts[i] = cuts[i] * decay[i];
  }
  Model density(in.pool, 2, in.degree);
  density.add(Model(in.pool, Separable(0, cuts[0])), Separable(1, spared[1]));
  density.add(Model(in.pool, Separable(0, spared[0])), Separable(1, cuts[1]));
  for (std::size_t l = 2; l < variables; ++l) density = density * Separable(l, spared[l]);

  const Range most = f[0].range() + f[1].range();
  density.confine({all(0), larger(most.upper, all(0))});
  // The rule's weights sum to at least 1 less its error, so together the lanes carry all of that error.
  density.widen(in.read(in.block.ranked.quadrature_error) * most.magnitude());
  return density;
}

inline constexpr FamilyModels kRankedModels = {ranked_lanes, add_block_by<ranked_model>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
