#pragma once

// The regions that cover the simplex. In each of them the density is smooth.

#include <functional>

#include "points.hpp"

namespace recheck {

/// The two coordinates between which an edge runs, the larger first.
using Edge = std::array<std::size_t, 2>;

/// Coordinates in descending order, each in a cell between two knots.
struct Region {
  std::vector<std::size_t> cells;
  std::vector<Edge> edges;
  std::size_t cap;  ///< If the rest has a cap, it is this coordinate: the lowest that is no end.
};

/// Which coordinates a region has, besides the two ends.
struct Kept {
  enum Way {
    kAll,
    kAboveAlpha,  ///< Every F of a stage or a rank is linear on [0, alpha]. This is tight for any number of terminals.
    kLargest      ///< A few. The smallest of them caps the rest. It bounds the density only from above.
  };
  Way way;
  long terminals;         ///< 0 for any.
  std::size_t count = 0;  ///< Of all coordinates in a region, unless they are those above alpha.
};

/// 0 if there is none.
Surd linear_range(const Statement& statement);

class Cover {
 public:
  Cover(const Statement& statement, const Kept& given, const std::function<bool()>& stop);

  Kept kept;
  const std::function<bool()>& should_stop;
  std::vector<Surd> knots;
  std::vector<Region> regions;
  std::vector<Table> tables;
  std::size_t terms = 2;  ///< Of the longest polynomial.

 private:
  void extend(std::vector<std::size_t> cells, const Surd& low, const Surd& high, std::size_t small);
  void add_regions(const std::vector<std::size_t>& cells, std::size_t small);

  Surd alpha_;
};

}  // namespace recheck
