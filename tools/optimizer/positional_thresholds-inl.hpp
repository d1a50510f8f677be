// Positional thresholds, in the search.

#if defined(CUTDENSITY_PROBE_POSITIONAL_THRESHOLDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_POSITIONAL_THRESHOLDS_INL
#undef CUTDENSITY_PROBE_POSITIONAL_THRESHOLDS_INL
#else
#define CUTDENSITY_PROBE_POSITIONAL_THRESHOLDS_INL
#endif

#include <bit>
#include "tools/optimizer/probe_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// next[A] is the chance that the set A of terminals fills the first places and takes nothing, and that a given other
/// one comes next. Sets with both ends lead to no cut.
template <class Real>
struct PositionalFormula {
  std::array<Columns<Real>, std::size_t{1} << kMaxVariables> next;
  std::array<Columns<Real>, std::size_t{1} << kMaxVariables> by_next;

  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<Real, kDerive>& in) {
    static constexpr std::array<double, kMaxVariables + 1> kInverses = {0,      1,      1. / 2, 1. / 3, 1. / 4, 1. / 5,
                                                                        1. / 6, 1. / 7, 1. / 8, 1. / 9, 1. / 10};
    const std::size_t k = in.count;
    const std::size_t sets = std::size_t{1} << k;
    for (std::size_t set = 0; set < sets; ++set) {
      const auto place = static_cast<std::size_t>(std::popcount(set));
      if (place + 1 >= k || set % 4 == 3) continue;
      Columns<Real> idle = each<Real>(set == 0 ? 1 : 0);
      for (std::size_t left = set; left != 0; left &= left - 1) {
        const Columns<Real> before = next[set ^ (left & -left)];
        idle = hn::NegMulAdd(before, in.at[place - 1].cdf[static_cast<std::size_t>(std::countr_zero(left))],
                             idle + before);
      }
      next[set] = idle * each<Real>(kInverses[k - place]);
      if (kDerive) by_next[set] = each<Real>(0);
      for (std::size_t end = 0; end < 2; ++end) {
        if ((set >> end) % 2 == 1) continue;
        in.add_term(place, end, next[set]);
        if (kDerive) by_next[set] += in.at[place].f[end];
      }
    }
    for (std::size_t set = sets; kDerive && set-- > 1;) {
      const auto place = static_cast<std::size_t>(std::popcount(set));
      if (place + 1 >= k || set % 4 == 3) continue;
      const Columns<Real> by_idle = by_next[set] * each<Real>(kInverses[k - place]);
      for (std::size_t left = set; left != 0; left &= left - 1) {
        const auto l = static_cast<std::size_t>(std::countr_zero(left));
        const std::size_t before = set ^ (left & -left);
        by_next[before] = hn::NegMulAdd(by_idle, in.at[place - 1].cdf[l], by_next[before] + by_idle);
        in.by[place - 1].cdf[l] = hn::NegMulAdd(by_idle, next[before], in.by[place - 1].cdf[l]);
      }
    }
  }
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
