// A single threshold: the sum over both ends of f / (1 + rivals), or f (1 - 1/k) with no rival.

#if defined(CUTDENSITY_SINGLE_THRESHOLD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_SINGLE_THRESHOLD_INL
#undef CUTDENSITY_SINGLE_THRESHOLD_INL
#else
#define CUTDENSITY_SINGLE_THRESHOLD_INL
#endif

#include "verifier/adaptive/lane_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// Coordinates that are not kept could only add rivals: Lemma (reduction).
inline Interval cut_chance(const ModelRequest& request, std::size_t end) {
  const std::size_t rivals = request.region.above[end] + (end == 0 ? 1 : 0);
  const Terminals terminals = request.reduction.terminals;
  if (rivals > 0) return Interval(1) / static_cast<double>(1 + rivals);
  return terminals.is_any() ? 1.0 : 1.0 - Interval(1) / static_cast<double>(terminals.count());
}

inline std::vector<Lane> single_lanes(const Scheme& scheme, const Reduction& reduction, const Steering& steering) {
  return scheme.density.exponent() ? std::vector<Lane>() : plain_lane(scheme, reduction, steering);
}

inline Model single_model(const LaneView& in) {
  Model density(in.pool, 2, in.degree);
  for (std::size_t end = 0; end < 2; ++end)
    density.add(ball_of(cut_chance(in.request, end)), Separable(end, in.f(0, end)));
  return density;
}

/// f = A u^(A-1): its Taylor series with Lagrange's remainder, or, where that is worse, its range.
inline void add_power(const Scheme& scheme, const ModelRequest& request, TaylorModel& model) {
  const Interval power = scheme.density.exponent().value_or(1).interval();
  const std::size_t degree = model.basis->degree;
  for (std::size_t end = 0; end < 2; ++end) {
    const std::uint32_t cell = request.region.cells[end];
    const Interval centre = request.reduction.centre[cell] + request.reduction.radius[cell] * request.box.centre(end);
    const Interval radius = request.reduction.radius[cell] * request.box.radius(end);
    const Interval u = centre + radius * Interval(-1, 1);
    const Interval scale = scheme.weight.interval() * power * cut_chance(request, end);
    const Interval range = scale * unit_power(u, power - 1.0);
    std::array<Interval, kMaxDegree + 1> terms = {scale * unit_power(centre, power - 1.0)};
    Interval remainder = range;
    for (std::size_t j = 0; j <= degree; ++j) {
      const Interval step = (power - static_cast<double>(j + 1)) / static_cast<double>(j + 1) * radius;
      if (j < degree) terms[j + 1] = terms[j] * step / centre;
      remainder = remainder * step / u;
    }
    const bool by_series = remainder.magnitude() < range.radius();
    for (std::size_t j = 0; by_series && j <= degree; ++j) model.add(end, j, terms[j]);
    model.add(end, 0, by_series ? Interval(-remainder.magnitude(), remainder.magnitude()) : range);
  }
}

inline constexpr FamilyModels kSingleModels = {single_lanes, add_block_by<single_model>, direct_model_by<add_power>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
