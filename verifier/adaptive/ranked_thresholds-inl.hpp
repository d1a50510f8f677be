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
#include "verifier/steering/gauss_rule.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// A rule, and its proved error on an integrand whose j-th derivative is at most growth^j.
inline std::pair<Quadrature, double> rule_for(double growth, std::size_t degree) {
  constexpr std::size_t kMostNodes = 24;
  Quadrature rule =
      gauss_rule(degree == SIZE_MAX ? 4 + static_cast<std::size_t>(std::min(growth, 2.0)) : degree / 2 + 1);
  double error = quadrature_error(rule, growth, degree);
  while (error > 1e-13 && rule.nodes.size() < kMostNodes) {
    Quadrature finer = gauss_rule(rule.nodes.size() + 1);
    const double finer_error = quadrature_error(finer, growth, degree);
    if (!(finer_error < error)) break;
    rule = std::move(finer);
    error = finer_error;
  }
  return {rule, error};
}

/// For a sum of parts: its slopes for the dust and the lump, and the range of its F(u) / u up to alpha.
using RankSlopes = std::array<Interval, 3>;

/// The rest multiplies by prod (1 - x) <= exp(-sum x - sum x^2 / 2), where x >= u * (the least F(u) / u).
inline std::array<Interval, 2> least_decay(const RankSlopes& earlier, const RankSlopes& own, double node,
                                           const Interval& bend) {
  const auto least = [&](std::size_t i) { return Interval(std::max(0.0, (earlier[i] + node * own[i]).lower())); };
  return {least(0), least(1) + bend * least(2) * least(2) / 2.0};
}

/// The lane of the subtracted term. It needs a lower bound on the rest's factor, and -ln(1 - x) is at most
/// x + x^2 / (2 (1 - x)). For any number of terminals, or if x can come near 1, the term is left out.
inline void add_subtracted_lane(const Scheme& scheme, const Reduction& reduction, const RankSlopes& all_ranks,
                                std::vector<Lane>& lanes) {
  const Interval steepest = all_ranks[2].upper();
  const Interval spared = 1.0 - steepest * reduction.alpha_range;
  if (reduction.terminals.is_any() || (!reduction.keeps_all() && (!reduction.lump || !(spared.lower() > 0.01)))) return;
  const Interval bend = steepest * steepest * reduction.alpha_range / (2.0 * spared);
  const Layer layer = {0, scheme.parts.size(), true, {all_ranks[0].upper(), all_ranks[1].upper() + bend}};
  lanes.push_back({-scheme.weight.interval() / static_cast<double>(reduction.terminals.count()), {layer}, 1});
}

// Each factor lies in [0, 1], so a derivative in t multiplies the integrand's bound, 1, by at most the sum of p F. That
// holds for the true integrand, with all coordinates. If it is too steep, the rule is applied to the reduced one, whose
// exponent is linear in t once the squares are left out.
inline std::vector<Lane> ranked_lanes(const Scheme& scheme, const Reduction& reduction) {
  std::vector<Lane> lanes;
  RankSlopes earlier = {};
  for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
    const Part& rank = scheme.parts[s];
    const Interval share = rank.amount.interval();
    RankSlopes own = {};
    if (!reduction.keeps_all()) {
      const std::array<Interval, 2> slopes = rest_slopes(rank, reduction.alpha, reduction.lump);
      own = {reduction.fine_rest ? starting_slope(rank) : slopes[0], slopes[1],
             share * slope_range(rank.density, reduction.alpha)};
    }
    const double true_growth = (share * slope_range(rank.density, 1)).upper();
    const double reduced_growth =
        (share * static_cast<double>(reduction.most_variables - 1) + hull(own[0], own[1])).upper();
    const bool bends = reduction.lump && true_growth < 12;
    const auto [rule, error] = rule_for(bends ? true_growth : std::min(true_growth, reduced_growth),
                                        reduction.keeps_all() ? reduction.most_variables - 1 : SIZE_MAX);
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      Lane lane = {scheme.weight.interval() * rule.weights[j],
                   {{s, s + 1}},
                   rule.nodes[j],
                   (error / (1.0 - Interval(error))).magnitude()};
      lane.layers[0].rest_slope = least_decay(earlier, own, rule.nodes[j], bends ? reduction.alpha_range : 0.0);
      if (reduction.fine_rest) lane.layers[0].rest_slope[0] = earlier[0] + rule.nodes[j] * own[0];
      if (s > 0) lane.layers.push_back({0, s, false});
      lanes.push_back(std::move(lane));
    }
    for (std::size_t i = 0; i < earlier.size(); ++i) earlier[i] += own[i];
  }
  add_subtracted_lane(scheme, reduction, earlier, lanes);
  return lanes;
}

/// It is a product of one curve for each variable, but for the sum over both ends.
inline Model ranked_model(const LaneView& in) {
  const std::size_t variables = in.pool.basis.variables;
  std::array<Curve, kMaxVariables> spared;
  for (std::size_t l = 0; l < in.coordinates; ++l) {
    const Curve own = exact(in.read(in.block.node)) * in.cdf(0, l);
    spared[l] = 1 - (in.block.layers.size() > 1 ? in.cdf(1, l) + own : own);
  }
  const std::array<Curve, 2> f = {in.f(0, 0), in.f(0, 1)};
  std::array<Curve, 2> cuts = f;
  if (in.rests > 0) {
    Separable exponent;
    for (std::size_t i = 0; i < in.rests; ++i)
      exponent.add(in.read(in.block.layers[0].rest_slope[i]), in.request.rest[i], variables);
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
  density.widen(in.read(in.block.error) * most.magnitude());
  return density;
}

inline constexpr FamilyModels kRankedModels = {ranked_lanes, add_block_by<ranked_model>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
