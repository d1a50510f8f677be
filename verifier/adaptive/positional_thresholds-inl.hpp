// Positional thresholds. An end in place j cuts the edge if the terminals in the places before it take nothing, and
// each way to fill the places up to j has chance (k - j - 1)! / k!, counting from 0.

#if defined(CUTDENSITY_POSITIONAL_THRESHOLDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_POSITIONAL_THRESHOLDS_INL
#undef CUTDENSITY_POSITIONAL_THRESHOLDS_INL
#else
#define CUTDENSITY_POSITIONAL_THRESHOLDS_INL
#endif

#include <bit>

#include "verifier/adaptive/lane_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// With no lanes it gets the crude bound.
inline std::vector<Lane> positional_lanes(const Scheme& scheme, const Reduction& reduction, const Steering& steering) {
  return reduction.keeps_all() ? plain_lane(scheme, reduction, steering) : std::vector<Lane>();
}

/// open[B] sums the ways to place the terminals so far that leave exactly the set B of earlier places to be filled.
/// It starts with the two ends. Each further terminal then fills one of those places, or comes after the cut.
inline Model positional_model(const LaneView& in) {
  const std::size_t k = in.coordinates;
  const auto open_places = [](std::size_t set) { return static_cast<std::size_t>(std::popcount(set)); };
  std::vector<Model> open;
  open.reserve(std::size_t{1} << (k - 2));
  while (open.size() < std::size_t{1} << (k - 2)) open.push_back(Model(in.pool, 2, in.degree));

  Interval chance = 1.0;
  for (std::size_t j = 0; j + 1 < k; ++j) {
    chance = chance / static_cast<double>(k - j);
    const std::size_t before = (std::size_t{1} << j) - 1;
    for (std::size_t i = 0; i < 2; ++i) {
      const Separable cuts(i, ball_of(chance) * in.f(j, i));
      open[before].add(exact(1), cuts);
      const Model other_first(in.pool, cuts);
      for (std::size_t b = 0; b < j; ++b)
        open[before - (std::size_t{1} << b)].add(other_first, Separable(1 - i, 1 - in.cdf(b, 1 - i)));
    }
  }

  for (std::size_t l = 2; l < k; ++l) {
    std::array<Separable, kMaxVariables> spares;
    for (std::size_t b = 0; b + 2 < k; ++b) spares[b].add(l, 1 - in.cdf(b, l));
    // A set needs only larger ones, which are still as they were.
    for (std::size_t set = 0; set < open.size(); ++set) {
      if (open_places(set) > k - 1 - l) continue;
      Model next(in.pool, l + 1, in.degree);
      next.add(exact(1), open[set]);
      for (std::size_t b = 0; b + 2 < k; ++b) {
        if ((set >> b) % 2 == 0) next.add(open[set + (std::size_t{1} << b)], spares[b]);
      }
      open[set] = std::move(next);
    }
  }
  return std::move(open[0]);
}

inline constexpr FamilyModels kPositionalModels = {positional_lanes, add_block_by<positional_model>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
