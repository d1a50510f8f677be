#pragma once

#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace cutdensity {

/// Seeded random numbers that are the same with every standard library, which its distributions are not.
class Random {
 public:
  /// Each stream of a seed is independent of the others.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : engine_(seed * 0x9E3779B97F4A7C15U + stream) {}

  /// In the open interval (0, 1).
  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }
  std::size_t below(std::size_t count) { return engine_() % count; }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace cutdensity
