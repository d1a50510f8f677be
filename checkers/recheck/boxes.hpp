#pragma once

// Boxes in a region: their coordinates and conditions as models, and the density on them.

#include "bounds.hpp"
#include "regions.hpp"

namespace recheck {

/// The numbers middle + radius t, for t in [-1, 1].
struct Side {
  double middle;
  double radius;

  static Side between(const Near& from, const Near& to) {
    const Near centre = (from + to) * 0.5;
    const Near half = (from * -1 + to) * 0.5;
    return {centre.value, std::abs(half.value) + 2 * (half.error + centre.error)};
  }

  [[nodiscard]] Ball t_of(const Ball& x) const { return (x - middle) / radius; }
  [[nodiscard]] bool holds(const Ball& x) const { return t_of(x).size() < 1; }

  /// It holds those with t in the window.
  [[nodiscard]] Side part(const Window& window) const {
    if (window == Window{-1, 1}) return *this;
    return between(Near(radius) * window[0] + middle, Near(radius) * window[1] + middle);
  }
};

/// A side for each coordinate.
using Box = std::vector<Side>;

/// Each coordinate's term of the cut density. An edge's density is the sum of two.
struct Terms {
  std::vector<Model> by_end;
  std::vector<double> shares_of_error;  ///< A guess, by variable.
};

/// A model on one box as a model on another, at the points that they share.
Model moved(Model model, const Box& from, const Box& to);

/// A region, as its boxes see it.
class Chart {
 public:
  Chart(const Cover& cover, const Region& region);

  [[nodiscard]] Box whole() const;
  /// Linear models that are all at least 0 at just the region's points.
  [[nodiscard]] std::vector<Model> conditions(const Box& box) const;
  /// A smaller box with the same points of the region, or none if there are none.
  [[nodiscard]] std::optional<Box> tightened(Box box) const;
  /// Those of other coordinates than the edges' ends are left at 0.
  [[nodiscard]] Terms terms(const Box& box, const std::vector<Edge>& edges, std::size_t degree) const;
  /// The point t of a box, moved to the sum 1 if need be, if that is certainly inside both the box and the region.
  [[nodiscard]] std::optional<std::vector<Ball>> point_near(const std::vector<double>& t, const Box& box) const;
  /// Whether the coordinates sum to 1. The first condition is then 0 at every point.
  [[nodiscard]] bool fixes_sum() const { return cover_.kept.way == Kept::kAll; }

  const Basis& basis;  ///< Of the degree that serves for a start.

 private:
  const Cover& cover_;
  const Region& region_;
};

/// Whether a box for which Summit found no point is proved to have none.
inline bool is_empty(const Summit& summit, const std::vector<Model>& conditions, const Basis& basis) {
  return summit.at.empty() && Parabolas(summit.raise(Model(basis, 0), conditions)).top < 0;
}

}  // namespace recheck
