#include "densities/formula/curve_ranges.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kDerivatives = 4;  // A term has F and f, and is differentiated at most twice.

/// The power of u that stays is negative near 0 only where the derivative is unbounded.
Interval derivative_of_power(Interval exponent, std::size_t order, const Interval& x) {
  Interval factor = 1.0;
  for (; order > 0; --order, exponent -= 1.0) factor *= exponent;
  if (exponent.lower() > 0) return times(factor, unit_power(x, exponent));
  return times(factor, exp(times(exponent, log(x))));
}

}  // namespace

CurveRanges::CurveRanges(const std::vector<Part>& parts) {
  for (const Part& part : parts) {
    Curve& curve = curves_.emplace_back();
    if (const auto& exponent = part.density.exponent()) curve.exponent = exponent->interval();
    for (const Piece& piece : part.density.pieces()) {
      LocalPiece local = {
          piece.from, ((piece.from + piece.to) / 2).interval(), ((piece.to - piece.from) / 2).interval(), {}};
      for (Polynomial p = part.density.distribution_on(curve.pieces.size()); local.derivatives.size() < kDerivatives;
           p = p.derivative())
        local.derivatives.push_back(enclose(centred(p, piece.from, piece.to)));
      curve.pieces.push_back(std::move(local));
    }
  }
}

Interval CurveRanges::on_piece(const Reading& reading, std::size_t piece, const Interval& x) const {
  constexpr double kWide = 0.25;  // Of a piece. A wider range is found in parts.
  if (reading.curve == Reading::kCoordinate) return x;
  const Curve& curve = curves_.at(reading.curve);
  Interval range;
  if (curve.exponent) {
    range = derivative_of_power(*curve.exponent, reading.derivative, x);
  } else {
    const LocalPiece& local = curve.pieces.at(piece);
    const IntervalPolynomial& p = local.derivatives.at(reading.derivative);
    const Interval t = meet((x - local.centre) / local.radius, {-1, 1});
    range = p.size() <= 2 || t.radius() < kRoundoff * 1e3 ? p(t) : range_of(p, t, t.radius() > kWide ? 8 : 1);
  }
  return reading.derivative > 1 ? range : meet({0, reading.derivative == 0 ? 1 : kInfinity}, range);
}

Interval CurveRanges::up_to(const Reading& reading, const Exact& limit) const {
  const Interval x(0, limit.interval().upper());
  Interval range = on_piece(reading, 0, x);
  if (reading.curve == Reading::kCoordinate) return range;
  const std::vector<LocalPiece>& pieces = curves_.at(reading.curve).pieces;
  for (std::size_t i = 1; i < pieces.size() && pieces[i].from < limit; ++i)
    range = reading.derivative > 1 ? Interval::whole_line() : hull(range, on_piece(reading, i, x));
  return range;
}

}  // namespace cutdensity
