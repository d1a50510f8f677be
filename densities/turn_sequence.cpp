// Turn sequences: the terminals get places at random, and each turn gives one place a fresh threshold. Positional
// thresholds have one turn for each place. docs/schemes.md derives the density.

#include <map>

#include "densities/cut_density.hpp"

namespace cutdensity {
namespace {

/// Terminals with the same coordinate. Each end is a group of its own, and they come first.
struct EqualTerminals {
  Exact coordinate;
  std::size_t count = 1;
};

std::vector<EqualTerminals> groups_at(const EdgePoint& point) {
  std::map<Exact, std::size_t> others;
  for (std::size_t l = 2; l < point.at.size(); ++l) ++others[point.at[l]];
  if (point.rest_count() > 0) others[point.rest_coordinate()] += static_cast<std::size_t>(point.rest_count());
  std::vector<EqualTerminals> groups = {{point.at[0]}, {point.at[1]}};
  for (const auto& [coordinate, count] : others) groups.push_back({coordinate, count});
  return groups;
}

/// A product of many factors grows long, so long chances are rounded outward.
Enclosure kept_short(const Enclosure& chance) {
  constexpr std::size_t kLongest = 2 * kDensityBits;
  if (chance.lower.bits() <= kLongest && chance.upper.bits() <= kLongest) return chance;
  static const Exact scale = Exact(2).pow(kDensityBits);
  return {chance.lower.round(scale, Rounding::down), chance.upper.round(scale, Rounding::up)};
}

/// What a place's turns so far do, for each group that may sit in it.
struct Place {
  std::vector<Enclosure> spares;  ///< Q: the chance that it has not taken the point.
  std::array<Enclosure, 2> rate;  ///< -Q', at the two ends.
  std::size_t last_turn = 0;      ///< From 1. It is 0 before the first, while Q is 1.
};

/// For each tally of the groups, the chance that such terminals fill some places and take nothing.
using IdleChances = std::map<std::vector<std::size_t>, Enclosure>;

/// With one more place, which is filled from `left` terminals.
IdleChances with_place(const IdleChances& idle, const Place& place, const std::vector<EqualTerminals>& groups,
                       std::size_t left) {
  IdleChances longer;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const Enclosure next_spares = kept_short(Exact(1) / left * place.spares[g]);
    for (const auto& [placed, chance] : idle) {
      if (placed[g] == groups[g].count) continue;
      std::vector<std::size_t> more = placed;
      ++more[g];
      if (more[0] + more[1] == 2) continue;  // No end is left to cut.
      const Exact choices = groups[g].count - placed[g];
      Enclosure& sum = longer[more];
      sum = sum + choices * (chance * next_spares);
    }
  }
  for (auto& [placed, chance] : longer) chance = kept_short(chance);
  return longer;
}

class TurnSum {
 public:
  explicit TurnSum(const EdgePoint& point)
      : groups_(groups_at(point)),
        places_(static_cast<std::size_t>(point.terminals.count()), {{groups_.size(), Exact(1)}, {}}),
        filled_({{0, {{std::vector<std::size_t>(groups_.size()), Exact(1)}}}}) {}

  void add(const Part& turn) {
    Place& place = places_[turn.place];
    std::array<Enclosure, 2> gain;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const Exact& u = groups_[g].coordinate;
      const Exact takes = turn.amount * turn.density.distribution(u);
      if (g < 2) {
        gain[g] = turn.amount * turn.density.value(u, EdgePoint::side_of(g)) * place.spares[g] + -takes * place.rate[g];
        place.rate[g] = kept_short(place.rate[g] + gain[g]);
      }
      place.spares[g] = kept_short((1 - takes) * place.spares[g]);
    }
    place.last_turn = ++turns_;
    add_gain(place, gain);
  }

  /// The last place takes what is left.
  Enclosure finish() {
    const Place& last = places_.back();
    if (last.last_turn != 0) add_gain(last, {Exact(-1) * last.rate[0], Exact(-1) * last.rate[1]});
    return total_;
  }

 private:
  /// Adds each end's gain, times the chance that it sits in this place and that no other place has taken the point.
  void add_gain(const Place& own, const std::array<Enclosure, 2>& gain) {
    std::size_t count = 0;
    for (const Place& other : places_) {
      if (&other == &own || other.last_turn == 0) continue;
      ++count;
      if (count < filled_.size() && filled_[count].last_turn == other.last_turn) continue;
      filled_.resize(count);
      filled_.push_back({other.last_turn, with_place(filled_.back().idle, other, groups_, places_.size() + 1 - count)});
    }
    for (std::size_t end = 0; end < 2; ++end) {
      Enclosure waits;
      for (const auto& [placed, chance] : filled_[count].idle) waits = placed[end] == 0 ? waits + chance : waits;
      total_ = kept_short(total_ + Exact(1) / (places_.size() - count) * (gain[end] * waits));
    }
  }

  /// Entry n is for the first n other places. It is reused as long as none of them has a new turn.
  struct Filled {
    std::size_t last_turn;  ///< Of the n-th.
    IdleChances idle;
  };

  std::vector<EqualTerminals> groups_;
  std::vector<Place> places_;
  std::vector<Filled> filled_;
  std::size_t turns_ = 0;
  Enclosure total_;
};

}  // namespace

Enclosure turn_sequence_density(const Scheme& scheme, const EdgePoint& point) {
  scheme.require_places_fit(point.terminals);
  TurnSum sum(point);
  for (const Part& turn : scheme.parts) sum.add(turn);
  return sum.finish();
}

}  // namespace cutdensity
