// What a family sees of a probe, and the loop that shows it each probe in turn.

#if defined(CUTDENSITY_PROBE_PROBE_VIEW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_PROBE_VIEW_INL
#undef CUTDENSITY_PROBE_PROBE_VIEW_INL
#else
#define CUTDENSITY_PROBE_PROBE_VIEW_INL
#endif

#include "base/numeric/lane_numbers-inl.hpp"
#include "tools/optimizer/probe_kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

using LaneList = std::array<Lanes, kMaxVariables>;

/// A part at a probe, or the density's derivatives by that.
struct PartAt {
  std::array<Lanes, 2> f;
  LaneList cdf;
  Lanes rest;  ///< The sum of F over the rest.
};

/// One vector of columns at one probe. A formula adds to `value`, and if `kDerive` to `by`.
template <bool kDerive>
struct ProbeView {
  const search::ProbePass& pass;
  const Region* region;
  std::size_t count;  ///< Of the coordinates.
  std::size_t parts;
  double last_chance;  ///< 1/k, or 0 for any number of terminals.
  Lanes value;
  std::array<PartAt, search::kMostParts> at;
  std::array<PartAt, search::kMostParts> by;

  explicit ProbeView(const search::ProbePass& given)
      : pass(given),
        parts(pass.pack.parts),
        last_chance(pass.space.terminals().is_any() ? 0 : 1 / static_cast<double>(pass.space.terminals().count())) {}

  HWY_INLINE void add_term(std::size_t part, std::size_t end, Lanes chance) {
    value = hn::MulAdd(at[part].f[end], chance, value);
    if (kDerive) by[part].f[end] += chance;
  }

  /// Returns the product, and sets `others` to `scale` times the product of all factors but one.
  static HWY_INLINE Lanes product(const LaneList& factors, std::size_t from, std::size_t to, Lanes scale,
                                  LaneList& others) {
    Lanes result = all(1);
    for (std::size_t l = from; l < to; ++l) {
      if (kDerive) others[l] = result;
      result *= factors[l];
    }
    for (std::size_t l = to; kDerive && l-- > from;) {
      others[l] *= scale;
      scale *= factors[l];
    }
    return result;
  }
};

/// e^-x for x >= 0, to about 1e-9.
HWY_INLINE Lanes rough_decay(Lanes x) {
  constexpr double kShifter = 0x1.8p52 + 1023;
  x = hn::Min(x, all(200));
  const Lanes shifted = hn::NegMulAdd(x, all(std::numbers::log2e), all(kShifter));
  const Lanes y = hn::MulSub(all(kShifter) - shifted, all(std::numbers::ln2), x);
  Lanes sum = inverse_factorial(8).value;
#pragma GCC unroll 8
  for (std::size_t j = 8; j-- > 0;) sum = hn::MulAdd(sum, y, inverse_factorial(j).value);
  return sum * hn::BitCast(LaneTag(), hn::ShiftLeft<52>(hn::BitCast(hn::RebindToUnsigned<LaneTag>(), shifted)));
}

HWY_INLINE void add_product(double& to, Lanes a, Lanes b) { store(hn::MulAdd(a, b, load(&to)), &to); }

template <class Formula, bool kDerive>
void visit_probes(const search::ProbePass& pass, std::size_t lane) {
  using search::kLeftEnd, search::kRightEnd, search::kMassBefore, search::kPackRows;
  const search::Pack& pack = pass.pack;
  const Lanes weights = load(&pack.weights[lane]);
  ProbeView<kDerive> view(pass);
  Formula formula;
  for (std::size_t p = 0; p < pass.probes.size(); ++p) {
    const search::Probe& probe = pass.probes[p];
    view.region = &probe.region;
    view.count = probe.region.coordinates;
    view.value = all(0);
    PerVariable from_left;
    PerVariable from_right;
    for (std::size_t l = 0; l < view.count; ++l) {
      const double x = probe.along[l];
      const double length = pass.space.width(probe.region.cells[l]) * x;
      from_right[l] = length * x / 2;
      from_left[l] = length - from_right[l];
      const search::PackLanes* rows = &pack.rows[pack.row(probe.region.cells[l], 0)];
      for (std::size_t s = 0; s < view.parts; ++s, rows += kPackRows) {
        const Lanes left = load(&rows[kLeftEnd][lane]);
        const Lanes right = load(&rows[kRightEnd][lane]);
        view.at[s].cdf[l] =
            hn::MulAdd(left, all(from_left[l]), hn::MulAdd(right, all(from_right[l]), load(&rows[kMassBefore][lane])));
        if (l < 2) view.at[s].f[l] = hn::MulAdd(right - left, all(x), left);
        if (kDerive) view.by[s].cdf[l] = all(0);
      }
    }
    for (std::size_t s = 0; s < view.parts; ++s) {
      view.at[s].rest = load(&pack.rows[pack.row(0, s)][lane]) * all(probe.rest);
      if (kDerive) view.by[s].rest = view.by[s].f[0] = view.by[s].f[1] = all(0);
    }
    formula(view);
    if (pass.totals != nullptr) add_product(pass.totals[p][lane], weights, view.value);
    if (pass.each != nullptr) store(view.value, &pass.each[p][lane]);
    if (!kDerive) continue;

    const double multiplier = probe.multiplier;
    add_product(pass.gradient[pack.rows.size()][lane], all(multiplier), view.value);
    for (std::size_t s = 0; s < view.parts; ++s)
      add_product(pass.gradient[pack.row(0, s)][lane], all(multiplier * probe.rest), view.by[s].rest);
    for (std::size_t l = 0; l < view.count; ++l) {
      search::PackLanes* rows = pass.gradient + pack.row(probe.region.cells[l], 0);
      for (std::size_t s = 0; s < view.parts; ++s, rows += kPackRows) {
        const Lanes by_f = l < 2 ? view.by[s].f[l] : all(0);
        const Lanes by_cdf = view.by[s].cdf[l];
        add_product(rows[kLeftEnd][lane], all(multiplier),
                    hn::MulAdd(by_cdf, all(from_left[l]), by_f * all(1 - probe.along[l])));
        add_product(rows[kRightEnd][lane], all(multiplier),
                    hn::MulAdd(by_cdf, all(from_right[l]), by_f * all(probe.along[l])));
        add_product(rows[kMassBefore][lane], all(multiplier), by_cdf);
      }
    }
  }
}

/// The table's kernel, for a formula.
template <class Formula>
void run_pass(const search::ProbePass& pass) {
  for (std::size_t lane = 0; lane < pass.pack.columns.size(); lane += hn::Lanes(LaneTag())) {
    if (pass.gradient != nullptr) {
      visit_probes<Formula, true>(pass, lane);
    } else {
      visit_probes<Formula, false>(pass, lane);
    }
  }
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
