// What a family's formula reads. Variable 0 is u1, variable 1 is u2, and the others descend.

#if defined(CUTDENSITY_LANE_VIEW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_LANE_VIEW_INL
#undef CUTDENSITY_LANE_VIEW_INL
#else
#define CUTDENSITY_LANE_VIEW_INL
#endif

#include "base/numeric/lane_models-inl.hpp"
#include "verifier/adaptive/scheme_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// One vector of a block's lanes, on a box.
struct LaneView {
  const ModelRequest& request;
  const LaneBlock& block;
  std::size_t lane;
  ModelPool& pool = request.pool;
  std::size_t coordinates = request.region.coordinates;
  std::size_t degree = pool.basis.degree;
  std::size_t sums = block.rest_slopes.size();
  /// How many of the rest's two quantities occur: none if all coordinates are kept.
  std::size_t rest_quantities = request.reduction.keeps_all() ? 0 : (request.reduction.has_squares() ? 2 : 1);

  [[nodiscard]] HWY_INLINE Lanes read(const LaneRow& row) const { return load(&row[lane]); }
  [[nodiscard]] HWY_INLINE Ball read(const BallRow& row) const { return {read(row.value), read(row.error)}; }
  [[nodiscard]] HWY_INLINE Curve f(std::size_t sum, std::size_t end) const {
    return load_curve(block.density[2 * sum + end], lane, request.box.centre(end), request.box.radius(end), degree);
  }
  [[nodiscard]] HWY_INLINE Curve cdf(std::size_t sum, std::size_t l) const {
    return load_curve(block.distribution[coordinates * sum + l], lane, request.box.centre(l), request.box.radius(l),
                      degree);
  }
};

/// The table's add_block, for a formula that returns the model of a vector of lanes at weight 1.
template <Model (*Formula)(const LaneView&)>
LaneRow add_block_by(const ModelRequest& request, const LaneBlock& block, LaneSum& sum) {
  LaneRow errors;
  for (std::size_t lane = 0; lane < kBlockLanes; lane += hn::Lanes(LaneTag())) {
    const LaneView view = {request, block, lane};
    store(Formula(view).add_to(sum, lane, view.read(block.weight)), &errors[lane]);
  }
  return errors;
}

/// The table's direct_model, for a formula that needs nothing but the scheme.
template <void (*Add)(const Scheme&, const ModelRequest&, TaylorModel&)>
DirectModel direct_model_by(const Scheme& scheme, const Reduction& /*unused*/) {
  return [&scheme](const ModelRequest& request, TaylorModel& model) { Add(scheme, request, model); };
}

inline std::vector<Lane> no_lanes(const Scheme& /*unused*/, const Reduction& /*unused*/, const Steering& /*unused*/) {
  return {};
}

/// One lane, in which each part stands alone.
inline std::vector<Lane> plain_lane(const Scheme& scheme, const Reduction& /*unused*/, const Steering& /*unused*/) {
  Lane lane = {scheme.weight.interval(), {}};
  for (std::size_t s = 0; s < scheme.parts.size(); ++s)
    lane.sums.push_back({.first = s, .end = s + 1, .place = scheme.parts[s].place});
  return {lane};
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
