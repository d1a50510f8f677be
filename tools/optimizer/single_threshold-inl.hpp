// A single threshold, in the search.

#if defined(CUTDENSITY_PROBE_SINGLE_THRESHOLD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_SINGLE_THRESHOLD_INL
#undef CUTDENSITY_PROBE_SINGLE_THRESHOLD_INL
#else
#define CUTDENSITY_PROBE_SINGLE_THRESHOLD_INL
#endif

#include "tools/optimizer/probe_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

template <class Real>
struct SingleFormula {
  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<Real, kDerive>& in) const {
    const auto [above_first, above_second] = in.region->above;
    in.add_term(0, 0, each<Real>(1 / static_cast<double>(2 + above_first)));
    in.add_term(0, 1, each<Real>(above_second == 0 ? 1 - in.last_chance : 1 / static_cast<double>(1 + above_second)));
  }
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
