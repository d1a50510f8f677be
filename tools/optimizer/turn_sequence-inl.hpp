// Turn sequences, in the search; positional thresholds have one turn for each place. The columns have their turns in
// different orders. So, as in the verifier, each swaps the place whose turn it is into slot 0.

#if defined(CUTDENSITY_PROBE_TURN_SEQUENCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_PROBE_TURN_SEQUENCE_INL
#undef CUTDENSITY_PROBE_TURN_SEQUENCE_INL
#else
#define CUTDENSITY_PROBE_TURN_SEQUENCE_INL
#endif

#include <memory>

#include "tools/optimizer/probe_view-inl.hpp"
#include "tools/optimizer/seating.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

template <class Real>
class TurnFormula {
 public:
  /// The loops are much quicker with k known to the compiler. Four is where long sequences are searched.
  template <bool kDerive>
  HWY_INLINE void operator()(ProbeView<Real, kDerive>& in) {
    if (!steps_) plan(in.pass.pack, in.lane, in.count);
    in.count == 4 ? run(in, std::integral_constant<std::size_t, 4>()) : run(in, in.count);
  }

 private:
  using Vector = Columns<Real>;
  struct alignas(64) Aligned {
    Vector value;
  };

  /// A place: Q at each coordinate, and -Q' at the two ends. Or the density's derivatives by those.
  struct Slot {
    ColumnList<Real> spares;
    std::array<Vector, 2> rate;
  };
  using Slots = std::array<Slot, kMaxVariables>;

  /// A turn, or the end at which the last place takes what is left.
  struct alignas(64) Step {
    Vector slot;       ///< Where each column's place is.
    std::size_t used;  ///< The later slots have had no turn.
    Slot before;       ///< Slot 0 as the turn found it.
    std::array<Vector, 2> gain;
  };

  void plan(const search::Pack& pack, std::size_t lane, std::size_t k) {
    const std::vector<search::SlotsOfTurn> turns = search::slots_of_turns(pack, k);
    step_count_ = turns.size();
    steps_.reset(new Step[step_count_]);
    for (std::size_t t = 0; t < turns.size(); ++t) {
      std::array<Real, search::kPackLanes> slots = {};
      std::transform(turns[t].slots.begin(), turns[t].slots.end(), slots.begin(),
                     [](std::size_t slot) { return static_cast<Real>(slot); });
      steps_[t].slot = hn::LoadU(ColumnTag<Real>(), &slots[lane]);
      steps_[t].used = turns[t].used;
    }
    std::size_t sums = 0;
    for (std::size_t used = 1; used <= turns.back().used; ++used)
      sums = std::max(sums, seatings_.emplace_back(k, used).sums);
    ways_.reset(new Aligned[sums]);
    by_ways_.reset(new Aligned[sums]);
  }

  template <class Count>
  static HWY_INLINE void clear(Slots& slots, Count k, double spares) {
    for (std::size_t b = 0; b < k; ++b) {
      for (std::size_t l = 0; l < k; ++l) slots[b].spares[l] = each<Real>(spares);
      slots[b].rate[0] = slots[b].rate[1] = each<Real>(0);
    }
  }

  template <class Count>
  static HWY_INLINE void swap_forward(Slots& slots, Count k, const Step& step) {
    for (std::size_t b = 1; b < std::min<std::size_t>(k, step.used); ++b) {
      const auto is_here = step.slot == each<Real>(static_cast<double>(b));
      if (hn::AllFalse(ColumnTag<Real>(), is_here)) continue;
      const auto swap = [is_here](Vector& x, Vector& y) HWY_ATTR {
        const Vector old = x;
        x = hn::IfThenElse(is_here, y, old);
        y = hn::IfThenElse(is_here, old, y);
      };
      for (std::size_t l = 0; l < k; ++l) swap(slots[0].spares[l], slots[b].spares[l]);
      for (std::size_t i = 0; i < 2; ++i) swap(slots[0].rate[i], slots[b].rate[i]);
    }
  }

  /// For each end, the chance that it sits in slot 0 and that the others have taken nothing.
  HWY_INLINE std::array<Vector, 2> idle(const Slots& slots, const search::Seating& seating) {
    Aligned* const ways = ways_.get();
    ways[0].value = each<Real>(seating.chance);
    for (const search::Seating::Product& product : seating.products) {
      const Vector start = ways[product.start].value;
      ways[product.to].value =
          hn::MulAdd(ways[product.from].value, slots[product.slot].spares[product.terminal], start);
    }
    return {ways[seating.results[0]].value, ways[seating.results[1]].value};
  }

  HWY_INLINE void derive_idle(const Slots& slots, const search::Seating& seating, const std::array<Vector, 2>& gain,
                              Slots& by) {
    Aligned* const by_ways = by_ways_.get();
    const Aligned* const ways = ways_.get();
    for (std::size_t i = 0; i < seating.sums; ++i) by_ways[i].value = each<Real>(0);
    for (std::size_t i = 0; i < 2; ++i) by_ways[seating.results[i]].value += gain[i];
    for (std::size_t n = seating.products.size(); n-- > 0;) {
      const search::Seating::Product& product = seating.products[n];
      const Vector by_sum = by_ways[product.to].value;
      Vector& by_spares = by[product.slot].spares[product.terminal];
      by_spares = hn::MulAdd(by_sum, ways[product.from].value, by_spares);
      by_ways[product.from].value =
          hn::MulAdd(by_sum, slots[product.slot].spares[product.terminal], by_ways[product.from].value);
      by_ways[product.start].value += by_sum;
    }
  }

  template <bool kDerive, class Count>
  HWY_INLINE void run(ProbeView<Real, kDerive>& in, Count k) {
    Slots slots;
    clear(slots, k, 1);
    ways_[search::Seating::kZero].value = each<Real>(0);
    Slot& own = slots[0];
    Vector value = each<Real>(0);
    for (std::size_t t = 0; t < step_count_; ++t) {
      Step& step = steps_[t];
      swap_forward(slots, k, step);
      for (std::size_t i = 0; i < 2; ++i) {
        step.gain[i] = t == in.parts ? hn::Neg(own.rate[i])
                                     : hn::MulSub(in.at[t].f[i], own.spares[i], in.at[t].cdf[i] * own.rate[i]);
        if (kDerive) step.before.rate[i] = own.rate[i];
        own.rate[i] += step.gain[i];
      }
      for (std::size_t l = 0; l < k && t < in.parts; ++l) {
        if (kDerive) step.before.spares[l] = own.spares[l];
        own.spares[l] = hn::NegMulAdd(own.spares[l], in.at[t].cdf[l], own.spares[l]);
      }
      if (kDerive) continue;
      const std::array<Vector, 2> chance = idle(slots, seatings_[step.used - 1]);
      value += hn::MulAdd(step.gain[0], chance[0], step.gain[1] * chance[1]);
    }
    in.value = value;
    if (kDerive) run_back(in, k, slots);
  }

  /// Undoes the turns one by one, and finds the value with the derivatives.
  template <bool kDerive, class Count>
  HWY_INLINE void run_back(ProbeView<Real, kDerive>& in, Count k, Slots& slots) {
    Slots by;
    clear(by, k, 0);
    for (std::size_t t = step_count_; t-- > 0;) {
      const Step& step = steps_[t];
      const std::array<Vector, 2> chance = idle(slots, seatings_[step.used - 1]);
      in.value += hn::MulAdd(step.gain[0], chance[0], step.gain[1] * chance[1]);
      derive_idle(slots, seatings_[step.used - 1], step.gain, by);
      for (std::size_t l = 0; l < k && t < in.parts; ++l) {
        slots[0].spares[l] = step.before.spares[l];
        in.by[t].cdf[l] = hn::Neg(by[0].spares[l] * step.before.spares[l]);
        by[0].spares[l] = hn::NegMulAdd(by[0].spares[l], in.at[t].cdf[l], by[0].spares[l]);
      }
      for (std::size_t i = 0; i < 2; ++i) {
        const Vector by_gain = by[0].rate[i] + chance[i];
        by[0].rate[i] -= t == in.parts ? by_gain : by_gain * in.at[t].cdf[i];
        if (t == in.parts) continue;
        by[0].spares[i] = hn::MulAdd(by_gain, in.at[t].f[i], by[0].spares[i]);
        in.by[t].f[i] = by_gain * step.before.spares[i];
        in.by[t].cdf[i] = hn::NegMulAdd(by_gain, step.before.rate[i], in.by[t].cdf[i]);
      }
      swap_forward(slots, k, step);
      swap_forward(by, k, step);
    }
  }

  // The standard library's code lacks this instruction set, so it must not construct or move these. g++ 12 crashes on
  // it.
  std::unique_ptr<Step[]> steps_;
  std::unique_ptr<Aligned[]> ways_;
  std::unique_ptr<Aligned[]> by_ways_;
  std::size_t step_count_ = 0;
  std::vector<search::Seating> seatings_;  ///< For 1, 2, ... slots in use.
};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
