// Ranked thresholds, in the search; independent thresholds have one rank.

#if defined(CUTDENSITY_PROBE_RANKED_THRESHOLDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_RANKED_THRESHOLDS_INL
#undef CUTDENSITY_PROBE_RANKED_THRESHOLDS_INL
#else
#define CUTDENSITY_PROBE_RANKED_THRESHOLDS_INL
#endif

#include "tools/optimizer/probe_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

template <class Real>
struct RankedFormula {
  /// Adds weight times the integrand at t, after the earlier ranks. Derivatives by those are left in `by_earlier`.
  template <bool kDerive>
  static HWY_INLINE void add_node(ProbeView<Real, kDerive>& in, const PartAt<Real>& earlier, const PartAt<Real>& own,
                                  Columns<Real> t, Columns<Real> weight, PartAt<Real>& by_earlier,
                                  PartAt<Real>& by_own) {
    ColumnList<Real> factors;
    ColumnList<Real> others;
    if (in.last_chance == 0) weight *= rough_decay<Real>(hn::MulAdd(t, own.rest, earlier.rest));
    for (std::size_t l = 0; l < std::max<std::size_t>(in.count, 2); ++l)
      factors[l] = hn::NegMulAdd(t, own.cdf[l], each<Real>(1) - earlier.cdf[l]);
    const Columns<Real> cuts = hn::MulAdd(own.f[0], factors[1], own.f[1] * factors[0]);
    const Columns<Real> spared = weight * in.product(factors, 2, in.count, weight * cuts, others);
    in.value = hn::MulAdd(cuts, spared, in.value);
    if (!kDerive) return;
    for (std::size_t end = 0; end < 2; ++end) {
      by_own.f[end] = hn::MulAdd(factors[1 - end], spared, by_own.f[end]);
      others[end] = own.f[1 - end] * spared;
    }
    for (std::size_t l = 0; l < in.count; ++l) {
      by_earlier.cdf[l] -= others[l];
      by_own.cdf[l] = hn::NegMulAdd(t, others[l], by_own.cdf[l]);
    }
    by_earlier.rest -= cuts * spared;
    by_own.rest -= t * cuts * spared;
  }

  static HWY_INLINE void add(PartAt<Real>& to, const PartAt<Real>& more, std::size_t count) {
    for (std::size_t end = 0; end < 2; ++end) to.f[end] += more.f[end];
    for (std::size_t l = 0; l < count; ++l) to.cdf[l] += more.cdf[l];
    to.rest += more.rest;
  }

  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<Real, kDerive>& in) const {
    const Quadrature& rule = in.pass.rule;
    PartAt<Real> earlier = zero;
    for (std::size_t s = 0; s < in.parts; ++s) {
      PartAt<Real> by_earlier = zero;
      for (std::size_t node = 0; node < rule.nodes.size(); ++node)
        add_node(in, earlier, in.at[s], each<Real>(rule.nodes[node]), each<Real>(rule.weights[node]), by_earlier,
                 in.by[s]);
      for (std::size_t t = 0; kDerive && t < s; ++t) add(in.by[t], by_earlier, in.count);
      add(earlier, in.at[s], in.count);
    }
    if (in.last_chance == 0) return;
    PartAt<Real> unused = zero;
    PartAt<Real> by_all = zero;
    add_node(in, zero, earlier, each<Real>(1), each<Real>(-in.last_chance), unused, by_all);
    for (std::size_t s = 0; kDerive && s < in.parts; ++s) add(in.by[s], by_all, in.count);
  }

  /// On NEON an empty initializer would leave a vector unset.
  HWY_INLINE RankedFormula() {
    zero.f[0] = zero.f[1] = zero.rest = each<Real>(0);
    for (Columns<Real>& cdf : zero.cdf) cdf = each<Real>(0);
  }

  PartAt<Real> zero;
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
