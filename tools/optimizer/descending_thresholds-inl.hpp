// Descending thresholds, in the search.

#if defined(CUTDENSITY_PROBE_DESCENDING_THRESHOLDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_DESCENDING_THRESHOLDS_INL
#undef CUTDENSITY_PROBE_DESCENDING_THRESHOLDS_INL
#else
#define CUTDENSITY_PROBE_DESCENDING_THRESHOLDS_INL
#endif

#include "tools/optimizer/probe_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

template <class Real>
struct DescendingFormula {
  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<Real, kDerive>& in) const {
    const PartAt<Real>& at = in.at[0];
    ColumnList<Real>& by_cdf = in.by[0].cdf;
    ColumnList<Real> factors;
    ColumnList<Real> others;
    for (std::size_t end = 0; end < 2; ++end) {
      const std::size_t above_end = 2 + in.region->above[end];
      for (std::size_t l = end + 1; l < above_end; ++l) factors[l] = each<Real>(1) - at.cdf[l] + at.cdf[end];
      in.add_term(0, end, in.product(factors, end + 1, above_end, at.f[end], others));
      for (std::size_t l = end + 1; kDerive && l < above_end; ++l) {
        by_cdf[l] -= others[l];
        by_cdf[end] += others[l];
      }
      if (in.last_chance == 0) continue;
      const auto higher = [=](std::size_t l) { return l > end && l < above_end ? l : end; };
      for (std::size_t l = 1; l < in.count; ++l) factors[l] = each<Real>(1) - at.cdf[higher(l)];
      in.add_term(0, end, hn::Neg(in.product(factors, 1, in.count, at.f[end], others)));
      for (std::size_t l = 1; kDerive && l < in.count; ++l) by_cdf[higher(l)] += others[l];
    }
  }
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
