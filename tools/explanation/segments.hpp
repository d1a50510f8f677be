// The segments among which the search for a measure chooses, in whole units, and random changes of them.
#pragma once

#include <optional>
#include <tuple>

#include "base/numeric/monomials.hpp"
#include "densities/mixture.hpp"
#include "tools/common/random.hpp"

namespace cutdensity {

/// The coordinate 1.
inline constexpr std::int64_t kWholeUnits = 1'000'000'000;

/// A segment. An end that sweeps runs through exactly one strip.
struct Segment {
  using Place = std::array<std::int64_t, kMaxVariables>;

  std::size_t count = 2;
  Place from = {};
  Place to = {};
  std::array<bool, 2> sweeps = {};

  /// Twice the coordinate half way.
  [[nodiscard]] std::int64_t twice(std::size_t l) const { return from[l] + to[l]; }
  friend bool operator<(const Segment& a, const Segment& b) {
    return std::tie(a.count, a.from, a.to, a.sweeps) < std::tie(b.count, b.from, b.to, b.sweeps);
  }
};

enum class Direction { falling, rising };

/// Cuts [0, 1] into narrow strips that keep to the knots, and makes segments on them.
class SegmentMaker {
 public:
  SegmentMaker(const std::vector<Exact>& knots, std::size_t strips, Terminals terminals);

  [[nodiscard]] std::size_t strips() const { return edges_.size() - 1; }
  [[nodiscard]] std::size_t strip_of(std::int64_t twice) const;
  [[nodiscard]] double width(std::size_t strip) const;

  /// u1 sweeps the strip, and u2 makes up the sum.
  [[nodiscard]] Segment through(std::size_t strip) const;
  [[nodiscard]] std::optional<Segment> near(const std::vector<double>& point, Random& random) const;
  [[nodiscard]] std::optional<Segment> changed(Segment segment, Random& random) const;

 private:
  void sweep(Segment& segment, std::size_t end, std::size_t strip, Direction direction) const;
  void change_one(Segment& segment, std::size_t l, Random& random) const;
  /// Makes the sum fit, if it can, by one coordinate that does not sweep.
  [[nodiscard]] std::optional<Segment> balanced(Segment segment, Random& random) const;

  std::vector<std::int64_t> knots_;
  std::vector<std::int64_t> edges_;
  Terminals terminals_;
};

}  // namespace cutdensity
