// Descending thresholds: the sum over both ends i of f_i [prod (1 - max(F_l - F_i, 0)) - prod (1 - max(F_l, F_i))].

#if defined(CUTDENSITY_DESCENDING_THRESHOLDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_DESCENDING_THRESHOLDS_INL
#undef CUTDENSITY_DESCENDING_THRESHOLDS_INL
#else
#define CUTDENSITY_DESCENDING_THRESHOLDS_INL
#endif

#include "verifier/adaptive/lane_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// Coordinates that are not kept would add factors below 1 to the first product. The second is then left out.
inline Model descending_model(const LaneView& in) {
  std::array<Curve, kMaxVariables> cdf;
  for (std::size_t l = 0; l < 2 + in.request.region.above[0]; ++l) cdf[l] = in.cdf(0, l);
  Model density(in.pool, 2 + in.request.region.above[0], in.degree);
  for (std::size_t i = 0; i < 2; ++i) {
    const std::size_t larger_end = 2 + in.request.region.above[i];  // The variables after i and before this are larger.
    const Curve f = in.f(0, i);
    Model spared(in.pool, Separable(i, f));
    for (std::size_t l = i + 1; l < larger_end; ++l) {
      Separable factor(l, 1 - cdf[l]);
      factor.add(i, cdf[i]);
      spared = spared * factor;
    }
    density.add(exact(1), spared);
    if (in.rests > 0) continue;

    Model comes_last(in.pool, Separable(i, f * power_of(1 - cdf[i], in.coordinates - larger_end + i)));
    for (std::size_t l = i + 1; l < larger_end; ++l) comes_last = comes_last * Separable(l, 1 - cdf[l]);
    density.add(exact(-1), comes_last);
  }
  return density;
}

inline constexpr FamilyModels kDescendingModels = {plain_lane, add_block_by<descending_model>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
