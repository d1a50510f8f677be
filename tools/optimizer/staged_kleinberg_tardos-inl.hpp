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

template <class Real>
struct StagedFormula {
  /// E times M_0, M_1 and M_2. Returns e^-S.
  static HWY_INLINE Columns<Real> moments(Columns<Real> sum, Columns<Real> untouched, bool is_last,
                                          std::array<Columns<Real>, 3>& m) {
    constexpr bool kIsFloat = std::is_same_v<Real, float>;
    const Columns<Real> decay = is_last ? each<Real>(0) : rough_decay<Real>(sum);
    const Columns<Real> inverse = each<Real>(1) / hn::Max(sum, each<Real>(kIsFloat ? 1e-12 : 1e-100));
    m[0] = (each<Real>(1) - decay) * inverse;
    m[1] = (m[0] - decay) * inverse;
    m[2] = (m[1] + m[1] - decay) * inverse;
    if (!is_last) {
      const auto is_small = sum < each<Real>(kIsFloat ? 0.6 : 0.3);  // Here the differences lose too many digits.
      Columns<Real> series = each<Real>(0);
#pragma GCC unroll 7
      for (int j = 6; j >= 0; --j)
        series = hn::NegMulAdd(series, sum, each<Real>(kRoughFactors[j] / static_cast<double>(j + 3)));
      m[2] = hn::IfThenElse(is_small, series, m[2]);
      m[1] = hn::IfThenElse(is_small, hn::MulAdd(sum, m[2], decay) * each<Real>(0.5), m[1]);
      m[0] = hn::IfThenElse(is_small, hn::MulAdd(sum, m[1], decay), m[0]);
    }
    for (Columns<Real>& moment : m) moment *= untouched;
    return decay;
  }

  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<Real, kDerive>& in) const {
    std::array<Columns<Real>, kMostPartsOfScheme> terms;
    std::array<std::array<Columns<Real>, 2>, kMostPartsOfScheme> by_earlier;
    std::array<Columns<Real>, 2> earlier = {each<Real>(0), each<Real>(0)};
    Columns<Real> untouched = each<Real>(1);
    for (std::size_t s = 0; s < in.parts; ++s) {
      const PartAt<Real>& at = in.at[s];
      Columns<Real> sum = at.rest;
      for (std::size_t l = 0; l < in.count; ++l) sum += at.cdf[l];
      std::array<Columns<Real>, 3> m;
      untouched *= moments(sum, untouched, s + 1 == in.parts, m);
      terms[s] = each<Real>(0);
      for (std::size_t i = 0; i < 2; ++i) {
        const Columns<Real> rivals = sum - at.cdf[i];
        const Columns<Real> splits = hn::MulAdd(earlier[i], m[0], at.f[i] * m[1]);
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
    std::array<Columns<Real>, 2> by_rate = {each<Real>(0), each<Real>(0)};
    for (std::size_t s = in.parts; s-- > 0;) {
      if (kDerive) {
        PartAt<Real>& by = in.by[s];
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
