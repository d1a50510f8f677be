// What the search's kernel for turn sequences works out once, before its loop over the probes.
#pragma once

#include "tools/optimizer/probe_kernel.hpp"

namespace cutdensity::search {

/// Place j starts in slot j, and each turn swaps its place into slot 0.
struct SlotsOfTurn {
  std::array<std::size_t, kPackLanes> slots;  ///< Where each column's place is.
  std::size_t used;                           ///< No column has had a turn in a later slot.
};

/// One for each turn. If the last place has had a turn, one more follows, in which it takes what is left.
std::vector<SlotsOfTurn> slots_of_turns(const Pack& pack, std::size_t terminals);

/// A list of products that sums, for each end, the ways to seat the other terminals in the slots after 0.
struct Seating {
  /// Sum number 0 is `chance`, and number kZero is 0.
  static constexpr std::uint16_t kZero = 1;

  /// sum[to] = sum[start] + sum[from] * (the slot's Q at that terminal)
  struct Product {
    std::uint16_t to;
    std::uint16_t start;
    std::uint16_t from;
    std::uint8_t slot;
    std::uint8_t terminal;
  };

  Seating(std::size_t terminals, std::size_t used);

  double chance = 1;  ///< Of each way to fill the slots in use.
  std::size_t sums = 2;
  std::vector<Product> products;
  std::array<std::uint16_t, 2> results = {};
};

}  // namespace cutdensity::search
