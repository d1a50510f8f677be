// What a family sees of a probe, and the loop that shows it each probe in turn.

#if defined(CUTDENSITY_PROBE_PROBE_VIEW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_PROBE_VIEW_INL
#undef CUTDENSITY_PROBE_PROBE_VIEW_INL
#else
#define CUTDENSITY_PROBE_PROBE_VIEW_INL
#endif

#include <utility>

#include "base/numeric/lane_numbers-inl.hpp"
#include "tools/optimizer/probe_kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// A vector with a number for each of some columns. `Real` is float or double.
template <class Real>
using ColumnTag = HWY_CAPPED(Real, search::kPackLanes);
template <class Real>
using Columns = decltype(hn::Zero(ColumnTag<Real>()));
template <class Real>
using ColumnList = std::array<Columns<Real>, kMaxVariables>;

template <class Real>
HWY_INLINE Columns<Real> each(double x) {
  return hn::Set(ColumnTag<Real>(), static_cast<Real>(x));
}

/// A part at a probe, or the density's derivatives by that.
template <class Real>
struct PartAt {
  std::array<Columns<Real>, 2> f;
  ColumnList<Real> cdf;
  Columns<Real> rest;  ///< The sum of F over the rest.
};

/// One vector of columns at one probe. A formula adds to `value`, and if `kDerive` to `by`.
template <class Real, bool kDerive>
struct ProbeView {
  const search::ProbePass& pass;
  std::size_t lane;  ///< Of the first column, in the pack.
  const Region* region;
  std::size_t count;  ///< Of the coordinates.
  std::size_t parts;
  double last_chance;  ///< 1/k, or 0 for any number of terminals.
  Columns<Real> value;
  std::array<PartAt<Real>, kMostPartsOfScheme> at;
  std::array<PartAt<Real>, kMostPartsOfScheme> by;

  ProbeView(const search::ProbePass& given, std::size_t first_lane)
      : pass(given),
        lane(first_lane),
        parts(pass.pack.parts),
        last_chance(pass.space.terminals().is_any() ? 0 : 1 / static_cast<double>(pass.space.terminals().count())) {}

  HWY_INLINE void add_term(std::size_t part, std::size_t end, Columns<Real> chance) {
    value = hn::MulAdd(at[part].f[end], chance, value);
    if (kDerive) by[part].f[end] += chance;
  }

  /// Returns the product, and sets `others` to `scale` times the product of all factors but one.
  static HWY_INLINE Columns<Real> product(const ColumnList<Real>& factors, std::size_t from, std::size_t to,
                                          Columns<Real> scale, ColumnList<Real>& others) {
    Columns<Real> result = each<Real>(1);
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

/// 1 / j!, for the series below.
inline constexpr std::array<double, 9> kRoughFactors = {1,        1,        1. / 2,    1. / 6,    1. / 24,
                                                        1. / 120, 1. / 720, 1. / 5040, 1. / 40320};

/// e^-x for x >= 0, to about 1e-9, or as far as a float goes.
template <class Real>
HWY_INLINE Columns<Real> rough_decay(Columns<Real> x) {
  constexpr bool kIsFloat = std::is_same_v<Real, float>;
  constexpr int kFractionBits = std::numeric_limits<Real>::digits - 1;
  constexpr std::size_t kDegree = kIsFloat ? 6 : 8;
  // Adding this leaves the exponent of a power of two in the lowest bits.
  const Columns<Real> shifter =
      each<Real>(1.5 * (std::int64_t{1} << kFractionBits) + std::numeric_limits<Real>::max_exponent - 1);
  x = hn::Min(x, each<Real>(kIsFloat ? 30 : 200));
  const Columns<Real> shifted = hn::NegMulAdd(x, each<Real>(std::numbers::log2e), shifter);
  const Columns<Real> y = hn::MulSub(shifter - shifted, each<Real>(std::numbers::ln2), x);
  Columns<Real> sum = each<Real>(kRoughFactors[kDegree]);
#pragma GCC unroll 8
  for (std::size_t j = 1; j <= kDegree; ++j) sum = hn::MulAdd(sum, y, each<Real>(kRoughFactors[kDegree - j]));
  const hn::RebindToUnsigned<ColumnTag<Real>> bits;
  return sum * hn::BitCast(ColumnTag<Real>(), hn::ShiftLeft<kFractionBits>(hn::BitCast(bits, shifted)));
}

/// Runs a formula on the columns of a pack that fit in one vector, from `lane` on.
template <class Real, template <class> class Formula, bool kDerive>
class ProbeVisitor {
 public:
  HWY_INLINE ProbeVisitor(const search::ProbePass& pass, std::size_t lane)
      : pass_(pass),
        lane_(lane),
        rows_(pass.pack.rows.size()),
        by_rows_(kDerive ? rows_.size() + 1 : 0),
        view_(pass, lane) {
    constexpr double kLeastFloat = 1e-14;  // Products of smaller ones underflow, which is slow.
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      for (std::size_t i = 0; i < kWidth; ++i) {
        const double x = pass.pack.rows[row][lane + i];
        rows_[row][i] = static_cast<Real>(std::is_same_v<Real, float> && x < kLeastFloat ? 0 : x);
      }
    }
  }

  HWY_INLINE void run() {
    constexpr std::size_t kLongestSum = 512;  // A longer one would lose too many of a float's digits.
    for (std::size_t p = 0; p < pass_.probes.size(); ++p) {
      const search::Probe& probe = pass_.probes[p];
      show(probe);
      formula_(view_);
      Row values;
      hn::Store(view_.value, ColumnTag<Real>(), values.data());
      for (std::size_t i = 0; pass_.totals != nullptr && i < kWidth; ++i)
        pass_.totals[p][lane_ + i] += pass_.pack.weights[lane_ + i] * values[i];
      if (pass_.each != nullptr) std::copy(values.begin(), values.end(), &pass_.each[p][lane_]);
      if (!kDerive) continue;
      add_derivatives(probe);
      if ((p + 1) % kLongestSum == 0 || p + 1 == pass_.probes.size()) hand_in_derivatives();
    }
  }

 private:
  static constexpr std::size_t kWidth = hn::MaxLanes(ColumnTag<Real>());
  struct alignas(kWidth * sizeof(Real)) Row : std::array<Real, kWidth> {};

  static HWY_INLINE Columns<Real> read(const Row& row) { return hn::Load(ColumnTag<Real>(), row.data()); }
  static HWY_INLINE void add_product(Row& to, Columns<Real> a, Columns<Real> b) {
    hn::Store(hn::MulAdd(a, b, read(to)), ColumnTag<Real>(), to.data());
  }

  /// Sets the view to the parts at a probe.
  HWY_INLINE void show(const search::Probe& probe) {
    const search::Pack& pack = pass_.pack;
    view_.region = &probe.region;
    view_.count = probe.region.coordinates;
    view_.value = each<Real>(0);
    for (std::size_t l = 0; l < view_.count; ++l) {
      const double x = probe.along[l];
      const double length = pass_.space.width(probe.region.cells[l]) * x;
      const Columns<Real> along = each<Real>(x);
      const Columns<Real> from_right = from_right_[l] = each<Real>(length * x / 2);
      const Columns<Real> from_left = from_left_[l] = each<Real>(length - length * x / 2);
      const Row* rows = &rows_[pack.row(probe.region.cells[l], 0)];
      for (std::size_t s = 0, parts = view_.parts; s < parts; ++s, rows += search::kPackRows) {
        const Columns<Real> left = read(rows[search::kLeftEnd]);
        const Columns<Real> right = read(rows[search::kRightEnd]);
        view_.at[s].cdf[l] =
            hn::MulAdd(left, from_left, hn::MulAdd(right, from_right, read(rows[search::kMassBefore])));
        if (l < 2) view_.at[s].f[l] = hn::MulAdd(right - left, along, left);
        if (kDerive) view_.by[s].cdf[l] = each<Real>(0);
      }
    }
    const Columns<Real> rest = each<Real>(probe.rest);
    for (std::size_t s = 0; s < view_.parts; ++s) {
      view_.at[s].rest = read(rows_[pack.row(0, s)]) * rest;
      if (kDerive) view_.by[s].rest = view_.by[s].f[0] = view_.by[s].f[1] = each<Real>(0);
    }
  }

  /// The chain rule, from the view's derivatives to those by the rows.
  HWY_INLINE void add_derivatives(const search::Probe& probe) {
    const search::Pack& pack = pass_.pack;
    const Columns<Real> multiplier = each<Real>(probe.multiplier);
    const Columns<Real> by_rest = each<Real>(probe.multiplier * probe.rest);
    add_product(by_rows_.back(), multiplier, view_.value);
    for (std::size_t s = 0; s < view_.parts; ++s) add_product(by_rows_[pack.row(0, s)], by_rest, view_.by[s].rest);
    for (std::size_t l = 0; l < view_.count; ++l) {
      const Columns<Real> along = each<Real>(probe.along[l]);
      const Columns<Real> before = each<Real>(1 - probe.along[l]);
      const Columns<Real> from_left = from_left_[l];
      const Columns<Real> from_right = from_right_[l];
      Row* rows = &by_rows_[pack.row(probe.region.cells[l], 0)];
      for (std::size_t s = 0, parts = view_.parts; s < parts; ++s, rows += search::kPackRows) {
        const Columns<Real> by_f = l < 2 ? view_.by[s].f[l] : each<Real>(0);
        const Columns<Real> by_cdf = view_.by[s].cdf[l];
        add_product(rows[search::kLeftEnd], multiplier, hn::MulAdd(by_cdf, from_left, by_f * before));
        add_product(rows[search::kRightEnd], multiplier, hn::MulAdd(by_cdf, from_right, by_f * along));
        add_product(rows[search::kMassBefore], multiplier, by_cdf);
      }
    }
  }

  HWY_INLINE void hand_in_derivatives() {
    for (std::size_t row = 0; row < by_rows_.size(); ++row) {
      for (std::size_t i = 0; i < kWidth; ++i) pass_.gradient[row][lane_ + i] += std::exchange(by_rows_[row][i], 0);
    }
  }

  const search::ProbePass& pass_;
  std::size_t lane_;
  std::vector<Row> rows_;
  std::vector<Row> by_rows_;
  ColumnList<Real> from_left_;  ///< What a cell's two ends add to F at each coordinate.
  ColumnList<Real> from_right_;
  ProbeView<Real, kDerive> view_;
  Formula<Real> formula_;
};

template <class Real, template <class> class Formula, bool kDerive>
void visit_probes(const search::ProbePass& pass) {
  for (std::size_t lane = 0; lane < pass.pack.columns.size(); lane += hn::Lanes(ColumnTag<Real>()))
    ProbeVisitor<Real, Formula, kDerive>(pass, lane).run();
}

/// The table's kernel, for a formula.
template <template <class> class Formula>
void run_pass(const search::ProbePass& pass) {
  const bool derives = pass.gradient != nullptr;
  if (pass.precision == search::Precision::floats) {
    derives ? visit_probes<float, Formula, true>(pass) : visit_probes<float, Formula, false>(pass);
  } else {
    derives ? visit_probes<double, Formula, true>(pass) : visit_probes<double, Formula, false>(pass);
  }
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
