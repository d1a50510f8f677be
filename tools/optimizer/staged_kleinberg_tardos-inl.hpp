// Kleinberg-Tardos rounding in stages, in the search; the plain scheme has one. docs/schemes.md has the notation.

#if defined(CUTDENSITY_PROBE_STAGED_KLEINBERG_TARDOS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_STAGED_KLEINBERG_TARDOS_INL
#undef CUTDENSITY_PROBE_STAGED_KLEINBERG_TARDOS_INL
#else
#define CUTDENSITY_PROBE_STAGED_KLEINBERG_TARDOS_INL
#endif

#include "tools/optimizer/probe_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

struct StagedFormula {
  /// E times M_0, M_1 and M_2. Returns e^-S.
  static HWY_INLINE Lanes moments(Lanes sum, Lanes untouched, bool is_last, std::array<Lanes, 3>& m) {
    const Lanes decay = is_last ? all(0) : rough_decay(sum);
    const Lanes inverse = all(1) / hn::Max(sum, all(1e-100));
    m[0] = (all(1) - decay) * inverse;
    m[1] = (m[0] - decay) * inverse;
    m[2] = (m[1] + m[1] - decay) * inverse;
    if (!is_last) {
      const auto is_small = sum < all(0.3);
      Lanes series = all(0);
#pragma GCC unroll 7
      for (std::size_t j = 7; j-- > 0;)
        series = hn::NegMulAdd(series, sum, inverse_factorial(j).value * all(1 / static_cast<double>(j + 3)));
      m[2] = hn::IfThenElse(is_small, series, m[2]);
      m[1] = hn::IfThenElse(is_small, hn::MulAdd(sum, m[2], decay) * all(0.5), m[1]);
      m[0] = hn::IfThenElse(is_small, hn::MulAdd(sum, m[1], decay), m[0]);
    }
    for (Lanes& moment : m) moment *= untouched;
    return decay;
  }

  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<kDerive>& in) const {
    std::array<Lanes, search::kMostParts> terms;
    std::array<std::array<Lanes, 2>, search::kMostParts> by_earlier;
    std::array<Lanes, 2> earlier = {all(0), all(0)};
    Lanes untouched = all(1);
    for (std::size_t s = 0; s < in.parts; ++s) {
      const PartAt& at = in.at[s];
      Lanes sum = at.rest;
      for (std::size_t l = 0; l < in.count; ++l) sum += at.cdf[l];
      std::array<Lanes, 3> m;
      untouched *= moments(sum, untouched, s + 1 == in.parts, m);
      terms[s] = all(0);
      for (std::size_t i = 0; i < 2; ++i) {
        const Lanes rivals = sum - at.cdf[i];
        const Lanes splits = hn::MulAdd(earlier[i], m[0], at.f[i] * m[1]);
        terms[s] = hn::MulAdd(rivals, splits, terms[s]);
        if (kDerive) {
          in.by[s].rest += splits - rivals * hn::MulAdd(earlier[i], m[1], at.f[i] * m[2]);
          in.by[s].cdf[i] = hn::Neg(splits);
          in.by[s].f[i] = rivals * m[1];
          by_earlier[s][i] = rivals * m[0];
        }
        earlier[i] += at.f[i];
      }
    }
    std::array<Lanes, 2> by_rate = {all(0), all(0)};
    for (std::size_t s = in.parts; s-- > 0;) {
      if (kDerive) {
        PartAt& by = in.by[s];
        by.rest -= in.value;  // The later stages carry e^-S.
        for (std::size_t l = 0; l < in.count; ++l) by.cdf[l] += by.rest;
        for (std::size_t i = 0; i < 2; ++i) {
          by.f[i] += by_rate[i];
          by_rate[i] += by_earlier[s][i];
        }
      }
      in.value += terms[s];
    }
  }
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
