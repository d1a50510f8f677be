#pragma once

// What the formulas of all schemes read: the curves in floating point, and the coordinates on a box.

#include "model.hpp"
#include "statement.hpp"

namespace recheck {

inline Ball hull(const Ball& x, const Ball& y) { return x.map(arb_union, y); }

/// A part's amount times f(v), and times F(v) / v, for all v from 0 up to a cap.
class BelowCap {
 public:
  struct Ranges {
    Surd cap;
    double below_cap;
    std::array<double, 2> density;  ///< The least and the most.
    std::array<double, 2> ratio;
  };

  /// On a step from a to b, F(v) is F(a) plus v - a times a value of f. For each such value the ratio is monotone in v.
  explicit BelowCap(const Part& part) {
    constexpr int kSteps = 1024;  // They are finer toward 0.
    const auto widen = [](std::array<double, 2>& range, const Ball& x) {
      range = {std::min(range[0], std::max(0.0, x.below())), std::max(range[1], -(0 - x).below())};
    };
    Ranges so_far = {{}, 0, {HUGE_VAL, 0}, {HUGE_VAL, 0}};
    int step = 1;
    for (const Piece& piece : part.pieces) {
      for (Surd a = piece.from; a < piece.to;) {
        const Surd grid = {mpq_class(step * step) / (kSteps * kSteps)};
        const Surd b = std::min(piece.to, grid);
        step += b == grid ? 1 : 0;
        const Ball f = Ball(part.amount) * value_of(piece.density, hull(Ball(a), Ball(b)));
        widen(so_far.density, f);
        widen(so_far.ratio, (Ball(part.amount) * value_of(piece.distribution, Ball(a)) + f * Ball(b - a)) / Ball(b));
        so_far.cap = b;
        so_far.below_cap = Ball(b).below();
        all_.push_back(so_far);
        a = b;
      }
    }
  }

  /// For the v up to the smaller of two caps.
  [[nodiscard]] const Ranges& up_to(double cap, const Surd& knot) const {
    const auto first = std::partition_point(all_.begin(), all_.end() - 1,
                                            [cap](const Ranges& ranges) { return !(ranges.below_cap >= cap); });
    if (!(knot < first->cap)) return *first;
    return *std::partition_point(all_.begin(), first, [&knot](const Ranges& ranges) { return ranges.cap < knot; });
  }

 private:
  static Ball value_of(const std::vector<Surd>& polynomial, const Ball& x) {
    Ball sum;
    for (std::size_t i = polynomial.size(); i-- > 0;) sum = sum * x + Ball(polynomial[i]);
    return sum;
  }

  std::vector<Ranges> all_;
};

/// A scheme in floating point, on the cells between the knots of the whole mixture.
struct Table {
  /// One part on one cell. The density and the distribution function are multiplied by the part's amount.
  struct Entry {
    std::vector<Near> density;
    std::vector<Near> distribution;
    bool vanishes;
  };

  Table(const Scheme& scheme, const std::vector<Surd>& knots) : source(&scheme), weight(scheme.weight) {
    for (const Part& part : scheme.parts) {
      std::vector<Entry>& entries = parts.emplace_back();
      for (const Piece& piece : part.pieces) {
        Entry entry = {{}, {}, piece.density == std::vector<Surd>(1)};
        for (const Surd& c : piece.density) entry.density.emplace_back(c * part.amount);
        for (const Surd& c : piece.distribution) entry.distribution.emplace_back(c * part.amount);
        while (knots[entries.size()] < piece.to) entries.push_back(entry);
      }
    }
  }

  const Scheme* source;
  Near weight;
  std::vector<std::vector<Entry>> parts;
  std::vector<BelowCap> below_cap = {};  ///< For each part, if the rest has a cap.
};

/// The points of a box inside one region. The coordinates descend, and an edge runs between two of the `ends`.
struct Points {
  std::vector<std::vector<Model>> powers;  ///< 1, u, u^2, ... of each coordinate, as far as the tables need.
  std::vector<Near> least;                 ///< In its cell, and at most the coordinate.
  std::vector<std::size_t> cells;
  std::vector<std::size_t> ends;  ///< Ascending, so that the first is the largest.
  long terminals;                 ///< 0 for any.
  /// 1 less the coordinates, if those are not all. Without a cap it is spread over ever more terminals, where F is
  /// linear.
  std::optional<Model> rest;
  std::vector<Model> conditions;  ///< They are at least 0. Without a rest, the first is 0.
  struct Cap {
    std::size_t coordinate;       ///< No coordinate of the rest exceeds this one,
    std::array<double, 2> range;  ///< nor the rest itself. The smaller of the two lies in this range.
    const Surd* knot;             ///< The end of its cell.
  };
  std::optional<Cap> cap = {};

  /// A part's ranges under the lowest (0) or the highest (1) cap in the box.
  [[nodiscard]] const BelowCap::Ranges& below_cap(const Table& table, std::size_t part, std::size_t which) const {
    return table.below_cap[part].up_to(cap->range.at(which), *cap->knot);
  }

  [[nodiscard]] Model polynomial(const std::vector<Near>& coefficients, std::size_t l) const {
    Model sum(*powers[0][0].basis, 0);
    for (std::size_t j = 0; j < coefficients.size(); ++j) sum.add(coefficients[j], powers[l].at(j));
    return sum;
  }
};

/// A number between these two.
inline Near near_both(double a, double b) {
  return {a / 2 + b / 2, up(std::abs(b - a) / 2 + kRounding * std::abs(a + b))};
}

}  // namespace recheck
