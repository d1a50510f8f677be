#include "verifier/grid/cut_cells.hpp"

namespace cutdensity {
namespace {

/// The chords of one stretch.
class BrokenLine {
 public:
  BrokenLine(const GridTerm& term, std::size_t stretch, double size)
      : table_(term.table.data()), stretch_(term.stretches[stretch]), size_(size), step_(1 / size) {}

  [[nodiscard]] const Stretch& stretch() const { return stretch_; }

  /// At least the chord's height at u, which lies in the stretch.
  double operator()(double u) const {
    const auto index = static_cast<std::int64_t>(u * size_);
    const double left = static_cast<double>(index) * step_;
    const double at_left = left > stretch_.from ? table_[index] : stretch_.at_from;
    if (u >= stretch_.to) return stretch_.at_to;
    if (u == left) return at_left;
    const double at_right = left + step_ < stretch_.to ? table_[index + 1] : stretch_.at_to;
    const double from = std::max(left, stretch_.from);
    const double share = (u - from) / (std::min(left + step_, stretch_.to) - from);
    return at_left + (at_right - at_left) * share + 8 * kRoundoff * (std::abs(at_left) + std::abs(at_right));
  }

  /// How far the term can rise above its chords.
  [[nodiscard]] double bulge() const {
    const double gap = std::min(step_, stretch_.to - stretch_.from);
    return stretch_.curvature * gap * gap / 8;
  }

 private:
  const double* table_;
  Stretch stretch_;
  double size_;
  double step_;
};

/// The points (u1 + slope1 * t, u2 + slope2 * t) for t from `from` to `to`. All this arithmetic is exact.
struct Edge {
  double u1, slope1, u2, slope2, from, to;
};

}  // namespace

Peak bound_boundary(const GridTables& tables, const Patch& patch) {
  const BrokenLine first(tables.first, patch.first, tables.size);
  const BrokenLine second(tables.second, patch.second, tables.size);
  const BrokenLine sum(tables.sum, 0, tables.size);
  const double left = first.stretch().from;
  const double right = first.stretch().to;
  const double bottom = second.stretch().from;
  const double top = second.stretch().to;
  const double limit = sum.stretch().to;
  const std::array<Edge, 6> edges = {{
      {left, 0, 0, 1, std::max(bottom, left), std::min(top, limit - left)},
      {right, 0, 0, 1, std::max(bottom, right), std::min(top, limit - right)},
      {0, 1, bottom, 0, left, std::min({right, bottom, limit - bottom})},
      {0, 1, top, 0, left, std::min({right, top, limit - top})},
      {0, 1, 0, 1, std::max(left, bottom), std::min({right, top, limit / 2})},
      {0, 1, limit, -1, std::max(left, limit - top), std::min({right, limit - bottom, limit / 2})},
  }};

  Peak peak;
  const double step = 1 / tables.size;
  for (const Edge& edge : edges) {
    if (edge.from > edge.to) continue;
    const auto visit = [&](double t) {
      const double u1 = edge.u1 + edge.slope1 * t;
      const double u2 = edge.u2 + edge.slope2 * t;
      peak.offer({step_up(step_up(first(u1) + second(u2)) + sum(u1 + u2)), u1, u2, patch});
    };
    const auto visit_every = [&](double spacing, double offset) {
      const auto last = static_cast<std::int64_t>(std::floor((edge.to - offset) / spacing));
      for (auto i = static_cast<std::int64_t>(std::ceil((edge.from - offset) / spacing)); i <= last; ++i)
        visit(offset + static_cast<double>(i) * spacing);
    };
    visit(edge.from);
    visit(edge.to);
    // One coordinate is t itself. On the diagonal the sum is 2t; elsewhere one more of u2 and the sum is an offset plus
    // or minus t.
    const bool diagonal = edge.slope1 == 1 && edge.slope2 == 1;
    visit_every(diagonal ? step / 2 : step, 0);
    const double offset = std::fmod(edge.slope2 < 0 ? edge.u2 : -(edge.u1 + edge.u2), step);
    if (offset != 0) visit_every(step, offset);
  }
  peak.value = step_up(peak.value + inflate(first.bulge() + second.bulge() + sum.bulge()));
  return peak;
}

}  // namespace cutdensity
