#include "verifier/crude_bounds.hpp"

#include "verifier/witness.hpp"

namespace cutdensity {
namespace {

double largest_value(const ThresholdDensity& density) {
  if (density.exponent()) return density.exponent()->interval().upper();
  double largest = 0;
  for (const Piece& piece : density.pieces()) {
    const Polynomial& p = piece.polynomial;
    if (p.is_zero()) continue;
    const Interval range = p.size() <= 2 ? std::max(p(piece.from), p(piece.to)).interval()
                                         : range_of(enclose(centred(p, piece.from, piece.to)), {-1, 1}, 4);
    largest = larger_bound(largest, range.upper());
  }
  return largest;
}

/// Encloses F(u)/u on a part of one piece.
Interval slope_on(const Polynomial& cdf, const Exact& from, const Exact& to) {
  constexpr int kParts = 64;
  if (cdf[0].is_zero()) {
    const Polynomial ratio(
        std::vector<Exact>(cdf.coefficients().begin() + (cdf.is_zero() ? 0 : 1), cdf.coefficients().end()));
    return ratio.size() <= 2 ? hull(ratio(from).interval(), ratio(to).interval())
                             : range_of(enclose(centred(ratio, from, to)), {-1, 1}, kParts);
  }
  const Interval ends = hull((cdf(from) / from).interval(), (cdf(to) / to).interval());
  if (cdf.size() <= 2) return ends;  // c0/u + c1 is monotone.
  const IntervalPolynomial local = enclose(centred(cdf, from, to));
  const IntervalPolynomial place = enclose(centred({0, 1}, from, to));
  Interval range = ends;
  for (int part = 0; part < kParts; ++part) {
    const double left = -1 + 2.0 * part / kParts;
    const double right = left + 2.0 / kParts;
    const Interval values(std::max(0.0, local(left).lower()), local(right).upper());  // F rises.
    range =
        hull(range, values / Interval(std::max(place(left).lower(), from.interval().lower()), place(right).upper()));
  }
  return range;
}

}  // namespace

bool is_unbounded(const Mixture& mixture, Terminals terminals) {
  return terminals.is_any() &&
         std::any_of(mixture.schemes().begin(), mixture.schemes().end(), [](const Scheme& scheme) {
           return scheme.type == SchemeType::kleinberg_tardos && scheme.density.value(0, Side::right).is_zero();
         });
}

// With F like u^p near 0, the density at (u, 2u) and an even rest grows like 1/u.
Witness witness_above(const Mixture& mixture, const Exact& height, const Control& control) {
  const WitnessMaker maker(mixture, {});
  for (int digits = 2;; digits += 1 + digits / 4) {
    Witness witness = maker.at({power_of_ten(-digits), 2 * power_of_ten(-digits)}, digits + 2);
    if (witness.density > height) return witness;
    control.throw_if_stopped();
  }
}

Interval slope_range(const ThresholdDensity& density, const Exact& limit) {
  Interval range = density.value(0, Side::right).interval();
  for (std::size_t i = 0; i < density.pieces().size() && density.pieces()[i].from < limit; ++i) {
    const Piece& piece = density.pieces()[i];
    range = hull(range, slope_on(density.distribution_on(i), piece.from, std::min(piece.to, limit)));
  }
  return {std::max(0.0, range.lower()), range.upper()};
}

double least_distribution_sum(const ThresholdDensity& density, Terminals terminals) {
  // The coordinates sum to 1, and for k terminals one of them is at least 1/k.
  if (terminals.is_any()) return slope_range(density, 1).lower();
  return std::max(slope_range(density, 1).lower(),
                  density.distribution(Exact(1, terminals.count())).interval().lower());
}

Findings crude_findings(const Mixture& mixture, Terminals terminals) {
  Interval total;
  for (const Scheme& scheme : mixture.schemes()) {
    Interval term = 2.0 * scheme.weight.interval() * largest_value(scheme.density);
    if (scheme.type == SchemeType::kleinberg_tardos) term = term / least_distribution_sum(scheme.density, terminals);
    total += term;
  }
  Findings findings;
  findings.upper = finite_bound(total.upper());
  findings.parts = {{"each scheme at its largest", findings.upper}};
  return findings;
}

}  // namespace cutdensity
