#include "tools/sampling/float_point.hpp"

namespace cutdensity {

FloatPart::FloatPart(const Part& part)
    : place(part.place), exponent_(part.density.exponent().value_or(1).approximate()) {
  for (std::size_t i = 0; i < part.density.pieces().size(); ++i) {
    const Piece& piece = part.density.pieces()[i];
    const double centre = ((piece.from + piece.to) / 2).approximate();
    const auto in_doubles = [&](const Polynomial& p) {
      const Polynomial shifted = (part.amount * p).substituted(Exact::from_double(centre), 1);
      std::vector<double> coefficients;
      for (const Exact& c : shifted.coefficients()) coefficients.push_back(c.approximate());
      return PolynomialOver<double>(coefficients);
    };
    // The double that is nearest to a knot stands for that knot.
    const Interval around = piece.to.interval();
    const bool is_lower =
        piece.to - Exact::from_double(around.lower()) <= Exact::from_double(around.upper()) - piece.to;
    pieces_.push_back({is_lower ? around.lower() : around.upper(), centre, in_doubles(piece.polynomial),
                       in_doubles(part.density.distribution_on(i))});
  }
}

const FloatPart::FloatPiece& FloatPart::piece_at(double u, Side side) const {
  return *std::partition_point(pieces_.begin(), pieces_.end() - 1, [&](const FloatPiece& piece) {
    return side == Side::left ? piece.to < u : piece.to <= u;
  });
}

double FloatPart::density(double u, Side side) const {
  if (pieces_.empty()) return exponent_ * std::pow(u, exponent_ - 1);
  const FloatPiece& piece = piece_at(u, side);
  return piece.density(u - piece.centre);
}

double FloatPart::distribution(double u) const {
  if (pieces_.empty()) return std::pow(u, exponent_);
  const FloatPiece& piece = piece_at(u, Side::left);
  return piece.distribution(u - piece.centre);
}

double FloatPart::over_rest(const FloatPoint& point) const {
  if (point.terminals == 0) return density(0, Side::right) * point.rest;
  return point.rest_count * distribution(point.rest_coordinate());
}

}  // namespace cutdensity
