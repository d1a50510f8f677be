// Turn sequences; positional thresholds have one turn for each place. docs/schemes.md has the notation. Each turn adds
// what its place gains at an end, times the chance that the end sits there and that the other places took nothing.

#if defined(CUTDENSITY_TURN_SEQUENCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_TURN_SEQUENCE_INL
#undef CUTDENSITY_TURN_SEQUENCE_INL
#else
#define CUTDENSITY_TURN_SEQUENCE_INL
#endif

#include <bit>

#include "verifier/adaptive/lane_view-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// With no lanes it gets the crude bound.
inline std::vector<Lane> turn_lanes(const Scheme& scheme, const Reduction& reduction, const Steering& steering) {
  if (!reduction.keeps_all()) return {};
  scheme.require_places_fit(reduction.terminals);
  return plain_lane(scheme, reduction, steering);
}

/// The lanes of a block have their turns in different orders. So the places are held in *slots*, and each lane swaps
/// the place whose turn it is into slot 0. The order of the other slots does not matter.
class TurnModel {
 public:
  HWY_INLINE explicit TurnModel(const LaneView& in) : in_(in), k_(in.coordinates), total_(in.pool, k_, in.degree) {}

  HWY_INLINE Model run() {
    for (std::size_t t = 0; t < in_.sums; ++t) {
      const LaneRow& places = in_.block.places[t];
      while (static_cast<double>(used_) <= *std::max_element(places.begin(), places.end())) add_slot();
      bring_forward(in_.read(places));
      Slot& own = slots_[0];
      std::array<Curve, 2> gain;
      for (std::size_t l = 0; l < k_; ++l) {
        const Curve takes = in_.cdf(t, l);
        const Curve leaves = 1 - takes;
        if (l < 2) {
          const Curve fresh = in_.f(t, l) * own.spares[l];
          gain[l] = fresh - takes * own.rate[l];
          own.rate[l] = fresh + leaves * own.rate[l];  // As rate + gain, its error could double in each turn.
        }
        own.spares[l] = own.spares[l] * leaves;
      }
      add_gain(gain);
    }
    if (used_ == k_) {  // The last place has had a turn, and now takes what is left.
      bring_forward(all(static_cast<double>(k_ - 1)));
      add_gain({0 - slots_[0].rate[0], 0 - slots_[0].rate[1]});
    }
    return std::move(total_);
  }

 private:
  struct Slot {
    Lanes place;
    std::array<Curve, kMaxVariables> spares;  ///< Q, at each coordinate.
    std::array<Curve, 2> rate;                ///< -Q', at the two ends.
  };

  HWY_INLINE void add_slot() {
    Slot& slot = slots_[used_];
    slot.place = all(static_cast<double>(used_++));
    for (std::size_t l = 0; l < k_; ++l) slot.spares[l] = constant_curve(exact(1), in_.degree);
    slot.rate[0] = slot.rate[1] = constant_curve(exact(0), in_.degree);
  }

  HWY_INLINE void bring_forward(Lanes place) {
    for (std::size_t b = 1; b < used_; ++b) {
      const auto is_here = slots_[b].place == place;
      slots_[b].place = hn::IfThenElse(is_here, slots_[0].place, slots_[b].place);
      for (std::size_t l = 0; l < k_; ++l) swap_where(is_here, slots_[0].spares[l], slots_[b].spares[l]);
      for (std::size_t i = 0; i < 2; ++i) swap_where(is_here, slots_[0].rate[i], slots_[b].rate[i]);
    }
    slots_[0].place = place;
  }

  /// open[B] sums the ways to seat the terminals so far that leave exactly the set B of the other slots to be filled.
  /// It starts with the two ends. Each further terminal then fills one of those slots, or a place that has had no turn.
  void add_gain(const std::array<Curve, 2>& gain) {
    const std::size_t others = used_ - 1;
    const std::size_t every = (std::size_t{1} << others) - 1;
    Interval chance = 1.0;  // Of each way to fill the slots in use.
    for (std::size_t j = 0; j < used_; ++j) chance = chance / static_cast<double>(k_ - j);

    open_.resize(every + 1);
    for (std::size_t i = 0; i < 2; ++i) {
      const Model cuts(in_.pool, Separable(i, ball_of(chance) * gain[i]));
      if (used_ < k_) sum_for(every, 2).add(exact(1), cuts);
      for (std::size_t b = 0; b < others; ++b)
        sum_for(every ^ (std::size_t{1} << b), 2).add(cuts, Separable(1 - i, slots_[b + 1].spares[1 - i]));
    }
    for (std::size_t l = 2; l < k_; ++l) {
      // A set adds only to smaller ones, whose own turn in this loop is over.
      for (std::size_t set = 0; set <= every; ++set) {
        if (!open_[set]) continue;
        const Model before = std::move(*open_[set]);
        open_[set].reset();
        if (static_cast<std::size_t>(std::popcount(set)) < k_ - l) sum_for(set, l + 1).add(exact(1), before);
        for (std::size_t b = 0; b < others; ++b) {
          if ((set >> b) % 2 == 1)
            sum_for(set ^ (std::size_t{1} << b), l + 1).add(before, Separable(l, slots_[b + 1].spares[l]));
        }
      }
    }
  }

  /// Once all terminals are seated, only the empty set is left.
  HWY_INLINE Model& sum_for(std::size_t set, std::size_t seated) {
    if (seated == k_) return total_;
    if (!open_[set]) open_[set] = Model(in_.pool, seated, in_.degree);
    return *open_[set];
  }

  const LaneView& in_;
  std::size_t k_;
  std::size_t used_ = 0;  ///< The later places have had no turn in any lane of the block, so their Q is 1.
  std::array<Slot, kMaxVariables> slots_;
  std::vector<std::optional<Model>> open_;
  Model total_;
};

inline Model turn_model(const LaneView& in) { return TurnModel(in).run(); }

inline constexpr FamilyModels kTurnModels = {turn_lanes, add_block_by<turn_model>};

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
