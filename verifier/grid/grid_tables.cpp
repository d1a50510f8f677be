#include "verifier/grid/grid_tables.hpp"

#include "base/numeric/exponential_moments.hpp"
#include "verifier/grid/curvature.hpp"

namespace cutdensity {
namespace {

constexpr double kLargestEntry = 1e290;  // Sums of a few entries cannot overflow.

double snapped(const Exact& knot, Rounding rounding) {
  return knot.round(std::int64_t{1} << 50, rounding).approximate();
}

/// Bounds a polynomial from above at the multiples of 2^-50 in [from, to], in plain floating point.
class PolynomialCeiling {
 public:
  PolynomialCeiling(const Polynomial& p, double from, double to)
      : centre_((from + to) / 2), zoom_(std::ldexp(1, -std::ilogb(to - from))) {
    // t = (u - centre) * zoom is then exact, and |t| <= 1.
    const IntervalPolynomial local = enclose(p.substituted(Exact::from_double(centre_), 1 / Exact::from_double(zoom_)));
    for (const Interval& c : local.coefficients()) {
      descending_.insert(descending_.begin(), c.midpoint());
      // Horner's rule rounds twice a degree, and adding the error rounds once more.
      error_ += c.radius() + static_cast<double>(2 * local.size() + 2) * kRoundoff * c.magnitude();
    }
    error_ = inflate(error_);
  }

  double operator()(double u) const {
    const double t = (u - centre_) * zoom_;
    double value = 0;
    for (const double c : descending_) value = value * t + c;
    return value + error_;
  }

 private:
  double centre_;
  double zoom_;
  double error_ = 0;
  std::vector<double> descending_;
};

/// Bounds the term C from above, likewise.
class SumCeiling {
 public:
  explicit SumCeiling(const CaseBound& formula)
      : algebraic_(formula.bound.sum, 0, 1),
        has_moments_(!formula.bound.moment0.is_zero() || !formula.bound.moment1.is_zero()),
        rate_((1 / formula.b).interval()),
        moment0_(formula.bound.moment0.interval()),
        moment1_(enclose(formula.bound.moment1)) {}

  double operator()(double s) const {
    if (!has_moments_) return algebraic_(s);
    const std::array<Interval, 4> moments = exponential_moments((1 - s) * rate_);
    return step_up(algebraic_(s) + (moment0_ * moments[0] + moment1_(s) * moments[1]).upper());
  }

 private:
  PolynomialCeiling algebraic_;
  bool has_moments_;
  Interval rate_;
  Interval moment0_;
  IntervalPolynomial moment1_;
};

/// The number of grid points at or below u.
std::size_t points_through(const Exact& u, std::int64_t size) {
  return static_cast<std::size_t>((u * size).floor().to_integer() + 1);
}

bool is_usable(double value) { return std::abs(value) < kLargestEntry; }

/// Adds a stretch to the term and fills its entries. Returns whether every number is usable.
template <class Ceiling>
bool fill(GridTerm& term, Stretch& stretch, const Ceiling& ceiling, std::size_t begin, std::size_t end, double size,
          const Control& control) {
  constexpr std::size_t kChunk = 4096;
  stretch.at_from = ceiling(stretch.from);
  stretch.at_to = ceiling(stretch.to);
  std::atomic<bool> usable = is_usable(stretch.at_from) && is_usable(stretch.at_to) && is_usable(stretch.curvature);
  if (begin >= end) return usable;
  if (term.begin == term.end) term.begin = begin;
  term.end = end;
  const double step = 1 / size;
  parallel_for((end - begin + kChunk - 1) / kChunk, control, [&](std::size_t chunk, std::size_t) {
    const std::size_t last = std::min(end, begin + (chunk + 1) * kChunk);
    for (std::size_t i = begin + chunk * kChunk; i < last; ++i) {
      term.table[i] = ceiling(static_cast<double>(static_cast<std::int64_t>(i)) * step);
      if (!is_usable(term.table[i])) usable = false;
    }
  });
  return usable;
}

void reset(GridTerm& term, std::size_t entries, std::size_t stretches) {
  term.table.assign(entries + kSweepPadding, -kInfinity);
  term.stretches.assign(stretches, {});
  term.begin = term.end = 0;
}

}  // namespace

void tabulate(const CaseBound& formula, const PaperMixture& mixture, int bits, const Control& control,
              GridTables& tables) {
  const std::int64_t size = std::int64_t{1} << bits;
  tables.size = static_cast<double>(size);
  tables.finite = true;
  for (std::size_t end = 0; end < 2; ++end) {
    GridTerm& term = end == 0 ? tables.first : tables.second;
    const std::size_t entries = points_through(end == 0 ? Exact(1, 2) : Exact(1), size);  // u1 <= 1/2
    reset(term, entries, mixture.phi.size());
    for (std::size_t index = 0; index < mixture.phi.size(); ++index) {
      control.throw_if_stopped();
      const Piece& piece = mixture.phi[index];
      if (!formula.admits(end, piece) || (end == 0 && 2 * piece.from >= 1)) continue;
      const Polynomial p = formula.term(end, piece);
      Stretch& stretch = term.stretches[index];
      stretch.from = snapped(piece.from, Rounding::down);
      stretch.to = snapped(piece.to, Rounding::up);
      stretch.curvature = curvature_of(p, stretch.from, stretch.to);
      const std::size_t begin = index == 0 ? 0 : points_through(piece.from, size);
      const std::size_t stop = std::min(entries, points_through(piece.to, size));
      if (!fill(term, stretch, PolynomialCeiling(p, stretch.from, stretch.to), begin, stop, tables.size, control))
        tables.finite = false;
    }
  }

  reset(tables.sum, points_through(1, size), 1);
  Stretch& stretch = tables.sum.stretches[0];
  const Exact least = formula.position.second_large ? formula.b : Exact();
  stretch.from = snapped(least, Rounding::down);
  stretch.to = snapped(formula.sum_limit, Rounding::up);
  stretch.curvature = curvature_of_sum_term(formula, stretch.from, stretch.to);
  const std::size_t begin = least.is_zero() ? 0 : points_through(least, size);
  // Another coordinate exceeds b only where u1 + u2 is strictly below the limit.
  const bool ends_on_grid = formula.position.other_large && (formula.sum_limit * size).is_integer();
  const std::size_t stop = points_through(formula.sum_limit, size) - (ends_on_grid ? 1 : 0);
  if (!fill(tables.sum, stretch, SumCeiling(formula), begin, stop, tables.size, control)) tables.finite = false;
}

}  // namespace cutdensity
