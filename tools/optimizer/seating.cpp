#include "tools/optimizer/seating.hpp"

#include <bit>
#include <numeric>

namespace cutdensity::search {

std::vector<SlotsOfTurn> slots_of_turns(const Pack& pack, std::size_t terminals) {
  std::vector<std::size_t> unmoved(terminals);
  std::iota(unmoved.begin(), unmoved.end(), 0);
  std::vector<std::vector<std::size_t>> places(pack.turns.size(), unmoved);  // In each column's slots.
  std::vector<SlotsOfTurn> turns;
  std::size_t used = 1;
  for (std::size_t t = 0; t < pack.parts || (t == pack.parts && used == terminals); ++t) {
    SlotsOfTurn turn = {};
    for (std::size_t lane = 0; lane < places.size(); ++lane) {
      const std::size_t place = t < pack.parts ? pack.turns[lane][t].place : terminals - 1;
      turn.slots[lane] = std::find(places[lane].begin(), places[lane].end(), place) - places[lane].begin();
      std::swap(places[lane][0], places[lane][turn.slots[lane]]);
      turn.used = used = std::max(used, place + 1);
    }
    turns.push_back(turn);
  }
  return turns;
}

// The terminals are seated one by one, with the other end last. filled[B] is the sum for the set B of filled slots.
Seating::Seating(std::size_t terminals, std::size_t used) {
  for (std::size_t j = 0; j < used; ++j) chance /= static_cast<double>(terminals - j);
  std::vector<std::uint16_t> filled(std::size_t{1} << (used - 1), kZero);
  filled[0] = 0;
  const auto with_terminal = [&](std::size_t set, std::size_t terminal) {
    std::uint16_t sum = filled[set];
    for (std::size_t b = 0; b + 1 < used; ++b) {
      const std::uint16_t from = filled[set ^ (std::size_t{1} << b)];
      if ((set >> b) % 2 == 0 || from == kZero) continue;
      products.push_back({static_cast<std::uint16_t>(sums++), sum, from, static_cast<std::uint8_t>(b + 1),
                          static_cast<std::uint8_t>(terminal)});
      sum = products.back().to;
    }
    return sum;
  };
  for (std::size_t l = 2; l < terminals; ++l) {
    for (std::size_t set = filled.size(); set-- > 1;) {
      const bool can_be_completed = static_cast<std::size_t>(std::popcount(set)) + terminals - l + 1 >= used;
      if (can_be_completed) filled[set] = with_terminal(set, l);
    }
  }
  for (std::size_t end = 0; end < 2; ++end) results[end] = with_terminal(filled.size() - 1, 1 - end);
}

}  // namespace cutdensity::search
