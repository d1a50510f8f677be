// Exponential clocks: 2 - u1 - u2.

#if defined(CUTDENSITY_EXPONENTIAL_CLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_EXPONENTIAL_CLOCKS_INL
#undef CUTDENSITY_EXPONENTIAL_CLOCKS_INL
#else
#define CUTDENSITY_EXPONENTIAL_CLOCKS_INL
#endif

#include "verifier/adaptive/lane_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

inline void add_clocks(const Scheme& scheme, const ModelRequest& request, TaylorModel& model) {
  const Interval weight = scheme.weight.interval();
  for (std::size_t end = 0; end < 2; ++end) {
    const AffineModel u = coordinate_on(request.box, request.region, request.reduction, end);
    model.add(end, 0, weight * (1.0 - Interval(-u.error, u.error) - u.value.constant));
    model.add(end, 1, -weight * u.value.slope[end]);
  }
}

inline constexpr FamilyModels kClockModels = {no_lanes, nullptr, direct_model_by<add_clocks>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
