// Kleinberg-Tardos rounding in stages; the plain scheme has one. With the notation of docs/schemes.md the density is
// V_1, where V_s = a M_0(S) - b M_1(S) + e^-S V_(s+1), a = sum (r_i - h_i R_i), b = sum r_i R_i, and i runs over both
// ends. In the last stage V = (a - b / S) / S.

#if defined(CUTDENSITY_STAGED_KLEINBERG_TARDOS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_STAGED_KLEINBERG_TARDOS_INL
#undef CUTDENSITY_STAGED_KLEINBERG_TARDOS_INL
#else
#define CUTDENSITY_STAGED_KLEINBERG_TARDOS_INL
#endif

#include "verifier/adaptive/lane_view-inl.hpp"
#include "verifier/slopes.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

inline std::vector<Lane> staged_lanes(const Scheme& scheme, const Reduction& reduction, const Steering& steering) {
  std::vector<Lane> lanes = plain_lane(scheme, reduction, steering);
  lanes[0].staged.least_last_sum = least_distribution_sum(scheme.parts.back().density, reduction.terminals);
  for (PartSum& sum : lanes[0].sums) {
    const Part& stage = scheme.parts[sum.first];
    if (!reduction.keeps_all()) sum.rest_slope = rest_slopes(stage, reduction);
  }
  return lanes;
}

/// One stage on a box.
struct Stage {
  std::array<Curve, 2> rate;   ///< r at both ends,
  std::array<Curve, 2> reach;  ///< and R.
  Separable sum;               ///< S
  Range range;                 ///< Holds S on the simplex.

  HWY_INLINE Stage(const LaneView& in, std::size_t s) {
    Range at_least = {all(0), all(0)};  // R rises, and the rest adds nothing negative.
    for (std::size_t l = 0; l < in.coordinates; ++l) {
      const Curve cdf = in.cdf(s, l);
      sum.add(l, cdf);
      at_least = at_least + cdf.at_left();
      if (l < 2) reach[l] = cdf;
      if (l < 2) rate[l] = in.f(s, l);
    }
    const Lanes least = larger(at_least.lower, s + 1 == in.sums ? in.read(in.block.staged.least_last_sum) : all(0));
    // By Lemma (lowered rest), a lone stage's density falls as S rises once S >= 2 R(u2). If the kept coordinates alone
    // bring S that far, and to `least`, the rest may be taken at its smallest slopes. That removes their width.
    const bool may_lower = in.sums == 1 && !in.request.reduction.rest_is_spread_evenly;
    const auto falls = least >= (may_lower ? all(2) * reach[1].range().upper : all(kInfinity));
    const auto lowered = hn::And(falls, at_least.lower >= least);
    for (std::size_t i = 0; i < in.rest_quantities; ++i) {
      const Ball slope = in.read(in.block.rest_slopes[s][i]);
      const Lanes low = larger(slope.range().lower, all(0));
      sum.add({hn::IfThenElse(lowered, low, slope.value), hn::IfThenZeroElse(lowered, slope.error)}, in.request.rest[i],
              in.pool.basis.variables);
    }
    if (in.rest_quantities == 0) level(in.request.rest[kTotalLessSquares], in.coordinates);
    range = sum.range().at_least(least);
  }

 private:
  /// By Lemma (level sum), any multiple of `zero` may be added. This one leaves the least squares of slopes.
  HWY_INLINE void level(const AffineModel& zero, std::size_t variables) {
    Lanes along = all(0);
    double length = kUnderflow;
    for (std::size_t l = 0; l < variables; ++l) {
      if (sum.top[l] > 0) along = along + sum.c[l][1] * all(zero.value.slope[l]);
      length += zero.value.slope[l] * zero.value.slope[l];
    }
    sum.add(exact(along * all(-1 / length)), zero, variables);
  }
};

inline Model last_stage_model(const LaneView& in, const Stage& stage, const std::array<Curve, 2>& earlier,
                              const Separable& a, const Separable& b) {
  Model density(in.pool, in.pool.basis.variables, in.degree);
  density.add(exact(-1), b);
  density.divide(stage.sum, stage.range.lower);
  density.add(exact(1), a);
  density.divide(stage.sum, stage.range.lower);

  // Where S comes near 0 the series is useless, and one light scheme should not force a split of the whole box.
  // By Lemma (range of a last stage), V is also the sum of r (1 - share) / S - h share, where each end's share R / S
  // lies in [0, 1].
  const Range inverse = stage.range.inverse();
  Range range = {all(0), all(0)};
  for (std::size_t i = 0; i < 2; ++i) {
    const Range share = (stage.reach[i].range() * inverse).at_least(all(0)).at_most(all(1));
    range = range + stage.rate[i].range() * (Range{all(1), all(1)} - share) * inverse - earlier[i].range() * share;
  }
  density.confine(range);
  return density;
}

inline Model staged_model(const LaneView& in) {
  Model density(in.pool, 0, 0);
  for (std::size_t s = in.sums; s-- > 0;) {
    const Stage stage(in, s);
    std::array<Curve, 2> earlier;  // h
    Separable a;
    Separable b;
    for (std::size_t i = 0; i < 2; ++i) {
      earlier[i] = constant_curve(exact(0), in.degree);
      for (std::size_t t = 0; t < s; ++t) earlier[i] = earlier[i] + in.f(t, i);
      a.add(i, s == 0 ? stage.rate[i] : stage.rate[i] - earlier[i] * stage.reach[i]);
      b.add(i, stage.rate[i] * stage.reach[i]);
    }
    const bool is_last = s + 1 == in.sums;
    density =
        is_last ? last_stage_model(in, stage, earlier, a, b) : moment_series(a, b, density, stage.sum, stage.range);
  }
  return density;
}

inline constexpr FamilyModels kStagedModels = {staged_lanes, add_block_by<staged_model>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
