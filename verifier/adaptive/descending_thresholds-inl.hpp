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

/// Adds the product of a curve in variable i and of factor(l) for i < l < end.
template <class Factor>
HWY_INLINE void add_product(Model& total, std::size_t i, const Curve& first, std::size_t end, const Factor& factor) {
  if (end == i + 1) return total.add(exact(1), Separable(i, first));
  Model product(total.pool(), Separable(i, first));
  for (std::size_t l = i + 1; l + 1 < end; ++l) product = product * factor(l);
  total.add(product, factor(end - 1));
}

/// Coordinates that are not kept would add factors below 1 to the first product. The second is then left out:
/// Lemma (reduction).
inline Model descending_model(const LaneView& in) {
  std::array<Curve, kMaxVariables> cdf;
  for (std::size_t l = 0; l < 2 + in.request.region.above[0]; ++l) cdf[l] = in.cdf(0, l);
  Model density(in.pool, 2 + in.request.region.above[0], in.degree);
  for (std::size_t i = 0; i < 2; ++i) {
    const std::size_t larger_end = 2 + in.request.region.above[i];  // The variables after i and before this are larger.
    const Curve f = in.f(0, i);
    add_product(density, i, f, larger_end, [&](std::size_t l) HWY_ATTR {
      Separable factor(l, 1 - cdf[l]);
      factor.add(i, cdf[i]);
      return factor;
    });
    if (in.rest_quantities > 0) continue;

    const Curve comes_last = exact(-1) * f * power_of(1 - cdf[i], in.coordinates - larger_end + i);
    add_product(density, i, comes_last, larger_end, [&](std::size_t l) HWY_ATTR { return Separable(l, 1 - cdf[l]); });
  }
  return density;
}

inline constexpr FamilyModels kDescendingModels = {plain_lane, add_block_by<descending_model>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
