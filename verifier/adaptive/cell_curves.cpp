#include "verifier/adaptive/cell_curves.hpp"

namespace cutdensity {
namespace {

/// For an enclosure of numbers of which only those in [-1, 1] matter.
Interval within_unit(const Interval& x) { return {std::clamp(x.lower(), -1.0, 1.0), std::clamp(x.upper(), -1.0, 1.0)}; }

/// The polynomial t -> start + scale times the integral of p from -1 to t.
IntervalPolynomial integral_from_minus_one(const IntervalPolynomial& p, const Interval& scale, const Interval& start) {
  std::vector<Interval> c(p.size() + 1, start);
  for (std::size_t i = 1; i < c.size(); ++i) {
    c[i] = scale * p[i - 1] / Interval(static_cast<double>(i));
    c[0] = i % 2 == 1 ? c[0] + c[i] : c[0] - c[i];
  }
  return IntervalPolynomial(std::move(c));
}

}  // namespace

CellCurves::CellCurves(const Part& part, const Reduction& reduction)
    : reduction_(reduction), terms_(reduction.is_coarse ? 2 : 1) {
  const std::vector<Exact>& knots = reduction.knots;
  const Interval amount = part.amount.interval();
  std::uint32_t first = 0;
  pieces_.reserve(part.density.pieces().size());
  for (std::size_t i = 0; i < part.density.pieces().size(); ++i) {
    const Piece& piece = part.density.pieces()[i];
    const auto end =
        static_cast<std::uint32_t>(std::lower_bound(knots.begin() + first, knots.end(), piece.to) - knots.begin());
    const Exact radius = (piece.to - piece.from) / 2;
    const Exact centre = piece.from + radius;
    const Interval reach = radius.interval();
    IntervalPolynomial density = amount * enclose(piece.polynomial.substituted(centre, radius));
    IntervalPolynomial distribution =
        integral_from_minus_one(density, reach, amount * part.density.mass_before(i).interval());
    pieces_.push_back({first, end, centre.interval(), reach, {std::move(density), std::move(distribution)}});
    first = knots[end] == piece.to ? end : end - 1;
    terms_ = std::max(terms_, piece.polynomial.size());
    for (const Interval& c : pieces_.back().curves.density.coefficients())
      is_moderate_ = is_moderate_ && c.magnitude() < kLargestInput;
  }
  is_moderate_ = is_moderate_ && terms_ < kMostCurveTerms;
}

CurvePair CellCurves::on(std::uint32_t cell) const {
  const auto first =
      std::partition_point(pieces_.begin(), pieces_.end(), [cell](const LocalPiece& p) { return p.end_cell <= cell; });
  const auto end =
      std::partition_point(first, pieces_.end(), [cell](const LocalPiece& p) { return p.first_cell <= cell; });
  if (end - first > 1)
    return {line_around({first, end}, cell, &CurvePair::density),
            line_around({first, end}, cell, &CurvePair::distribution)};
  if (first->first_cell + 1 == first->end_cell) return first->curves;  // The piece is the cell.
  const Interval origin = within_unit((reduction_.centre[cell] - first->centre) / first->radius);
  const Interval scale = within_unit(reduction_.radius[cell] / first->radius);
  return {first->curves.density.substituted(origin, scale), first->curves.distribution.substituted(origin, scale)};
}

/// A line whose constant is wide enough to hold the curve on all the pieces. Any slope will do; it tries two.
IntervalPolynomial CellCurves::line_around(std::span<const LocalPiece> run, std::uint32_t cell,
                                           IntervalPolynomial CurvePair::*curve) const {
  const Interval& centre = reduction_.centre[cell];
  const Interval& radius = reduction_.radius[cell];
  const auto in_cell = [&](const LocalPiece& piece) {
    return within_unit((centre + radius * Interval(-1, 1) - piece.centre) / piece.radius);
  };
  const auto height = [&](const LocalPiece& piece) {
    return (piece.curves.*curve)(in_cell(piece).midpoint()).midpoint();
  };
  const auto constant_for = [&](double slope) {
    std::optional<Interval> all;
    for (const LocalPiece& piece : run) {
      const IntervalPolynomial line = {slope * ((piece.centre - centre) / radius), slope * (piece.radius / radius)};
      const Interval range = slope == 0 ? range_of(piece.curves.*curve, in_cell(piece), 1)
                                        : range_of(piece.curves.*curve - line, in_cell(piece), 1);
      all = hull(all.value_or(range), range);
    }
    return all.value();
  };
  const double slope = (height(run.back()) - height(run.front())) / 2;
  const Interval level = constant_for(0);
  const Interval tilted = constant_for(slope);
  return tilted.radius() < level.radius() ? IntervalPolynomial{tilted, slope} : IntervalPolynomial{level, 0.0};
}

}  // namespace cutdensity
