#include "verifier/slopes.hpp"

namespace cutdensity {
namespace {

constexpr int kSlopeParts = 64;  // A range is found on this many parts of a piece, which keeps it narrow.

/// Encloses p(u) / u^power on [from, to]. If `from` is 0, p must be divisible by that power.
Interval ratio_on(const Polynomial& p, std::size_t power, const Exact& from, const Exact& to) {
  const std::vector<Exact>& c = p.coefficients();
  const auto high = c.begin() + static_cast<std::ptrdiff_t>(std::min(power, c.size()));
  if (std::all_of(c.begin(), high, [](const Exact& x) { return x.is_zero(); })) {
    const Polynomial ratio(std::vector<Exact>(high, c.end()));
    return ratio.size() <= 2 ? hull(ratio(from).interval(), ratio(to).interval())
                             : range_of(enclose(centred(ratio, from, to)), {-1, 1}, kSlopeParts);
  }
  if (power == 1 && p.size() <= 2)
    return hull((p(from) / from).interval(), (p(to) / to).interval());  // It is monotone.
  const IntervalPolynomial local = enclose(centred(p, from, to));
  const IntervalPolynomial place = enclose(centred({0, 1}, from, to));
  // On a piece that is short beside its distance from 0, the ratio hardly changes.
  const auto parts = static_cast<int>(std::min<double>(kSlopeParts, 1 + 100 * ((to - from) / to).approximate()));
  std::optional<Interval> range;
  for (int part = 0; part < parts; ++part) {
    const Interval t(-1 + 2.0 * part / parts, -1 + 2.0 * (part + 1) / parts);
    const Interval u(std::max(place(t).lower(), from.interval().lower()), place(t).upper());
    const Interval ratio = range_of(local, t, 1) / (power == 1 ? u : u * u);
    range = hull(range.value_or(ratio), ratio);
  }
  return range.value();
}

/// Encloses (F(u) - slope * u) / u^power for 0 < u <= limit.
Interval ratio_range(const ThresholdDensity& density, const Exact& slope, std::size_t power, const Exact& limit) {
  std::optional<Interval> range;
  for (std::size_t i = 0; i < density.pieces().size() && density.pieces()[i].from < limit; ++i) {
    const Piece& piece = density.pieces()[i];
    const Interval ratio =
        ratio_on(density.distribution_on(i) - Polynomial{0, slope}, power, piece.from, std::min(piece.to, limit));
    range = hull(range.value_or(ratio), ratio);
  }
  return range.value();
}

}  // namespace

Interval slope_range(const ThresholdDensity& density, const Exact& limit) {
  const Interval range = ratio_range(density, 0, 1, limit);
  return {std::max(0.0, range.lower()), range.upper()};
}

// With c = f(0) and F(u) = c u + b(u) u^2, the sum is c r + b alpha w for a mean value b. Where that is no narrower,
// F(u)/u serves for both.
PerRestQuantity<Interval> rest_slopes(const Part& part, const Reduction& reduction) {
  const Interval amount = part.amount.interval();
  const Exact start = part.density.value(0, Side::right);
  if (reduction.rest_is_spread_evenly) return {(part.amount * start).interval(), 0.0};
  const Interval plain = slope_range(part.density, reduction.alpha);
  if (reduction.has_squares()) {
    const Interval bent =
        start.interval() + reduction.alpha_range * ratio_range(part.density, start, 2, reduction.alpha);
    if (bent.radius() < plain.radius() && bent.lower() >= 0) return {amount * start.interval(), amount * bent};
  }
  return {amount * plain, amount * plain};
}

double least_distribution_sum(const ThresholdDensity& density, Terminals terminals) {
  // The coordinates sum to 1, and for k terminals one of them is at least 1/k.
  const double by_slope = slope_range(density, 1).lower();
  if (terminals.is_any()) return by_slope;
  return std::max(by_slope, density.distribution(Exact(1, terminals.count())).interval().lower());
}

}  // namespace cutdensity
