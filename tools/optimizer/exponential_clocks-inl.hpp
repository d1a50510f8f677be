// Exponential clocks, in the search.

#if defined(CUTDENSITY_PROBE_EXPONENTIAL_CLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_EXPONENTIAL_CLOCKS_INL
#undef CUTDENSITY_PROBE_EXPONENTIAL_CLOCKS_INL
#else
#define CUTDENSITY_PROBE_EXPONENTIAL_CLOCKS_INL
#endif

#include "tools/optimizer/probe_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

template <class Real>
struct ClockFormula {
  /// Their part is uniform, so F(u) = u.
  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<Real, kDerive>& in) const {
    in.value = each<Real>(2) - in.at[0].cdf[0] - in.at[0].cdf[1];
  }
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
