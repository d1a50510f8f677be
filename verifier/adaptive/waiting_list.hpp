// The work that waits in a branch and bound. Each item has a bound, `upper`. They stand in a heap, highest bound first.
// What does not fit in it goes on a stack, which is taken first: the search is then depth first, and needs little room.
#pragma once

#include <algorithm>
#include <vector>

namespace cutdensity {

inline constexpr auto kHasLowerBound = [](const auto& a, const auto& b) { return a.upper < b.upper; };

template <class Item>
void put_waiting(Item item, std::vector<Item>& heap, std::vector<Item>& overflow, std::size_t most_in_heap) {
  if (heap.size() >= most_in_heap) return overflow.push_back(std::move(item));
  heap.push_back(std::move(item));
  std::push_heap(heap.begin(), heap.end(), kHasLowerBound);
}

// These two fill `taken` up to this size.

template <class Item>
void take_overflow(std::vector<Item>& overflow, std::size_t size, std::vector<Item>& taken) {
  for (; taken.size() < size && !overflow.empty(); overflow.pop_back()) taken.push_back(std::move(overflow.back()));
}

template <class Item>
void take_highest(std::vector<Item>& heap, std::size_t size, std::vector<Item>& taken) {
  for (; taken.size() < size && !heap.empty(); heap.pop_back()) {
    std::pop_heap(heap.begin(), heap.end(), kHasLowerBound);
    taken.push_back(std::move(heap.back()));
  }
}

}  // namespace cutdensity
