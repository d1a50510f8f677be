#include "term_model.hpp"

#include "series.hpp"
#include "term_ranges.hpp"

namespace recheck {
namespace {

/// A quantity between two functions. A model with an infinite error bounds nothing.
struct Between {
  Model low;
  Model high;
  bool is_tight = false;  ///< The two are the same.
};

Between tight(const Model& x) { return {x, x, true}; }
bool bounds(const Model& x) { return std::isfinite(x.error + x.norm()); }
Between negated(const Between& x) { return {x.high * -1, x.low * -1, x.is_tight}; }
double below_zero(const Model& x) { return std::max(0.0, -x.range().below()); }

/// With x >= -p and y >= -q, the product lies between those of the ends, give or take p times the width of y and q
/// times that of x.
Between product_of(const Between& x, const Between& y) {
  if (x.is_tight && y.is_tight) return tight(x.low * y.low);
  if (below_zero(x.low) > below_zero(x.high * -1)) return negated(product_of(negated(x), y));
  if (below_zero(y.low) > below_zero(y.high * -1)) return negated(product_of(x, negated(y)));
  const auto share = [](const Between& signed_one, const Between& wide) {
    return wide.is_tight || below_zero(signed_one.low) == 0
               ? 0
               : up(below_zero(signed_one.low) * (wide.high - wide.low).range().bound());
  };
  const Model slack(*x.low.basis, {0, up(share(x, y) + share(y, x))});
  return {x.low * y.low + slack, x.high * y.high + slack};
}

Model exp_of(const Model& x) {
  if (!bounds(x)) return x;
  std::vector<Near> series = {Near(Ball(x[0]).map(arb_exp))};
  Near rest(x.range().upper().map(arb_exp));
  for (std::size_t n = 1; n <= x.basis->top + 1; ++n) {
    if (n <= x.basis->top) series.push_back(series.back() * over(n));
    rest = rest * over(n);
  }
  return Expansion(x, x[0]).of(series, rest);
}

/// Gauss and Legendre's rule on [-1, 1]: each node, and its weight.
const std::vector<std::array<Ball, 2>>& gauss_rule() {
  static const std::vector<std::array<Ball, 2>> rule = [] {
    constexpr ulong kNodes = 8;
    std::vector<std::array<Ball, 2>> all;
    for (ulong i = 0; i < kNodes; ++i) {
      const auto get = [i](bool weight) {
        return Ball().map([&](arb_t out, const arb_t /*unused*/, slong bits) {
          arb_t other;
          arb_init(other);
          arb_hypgeom_legendre_p_ui_root(weight ? other : out, weight ? out : other, kNodes, i, bits);
          arb_clear(other);
        });
      };
      all.push_back({get(/*weight=*/false), get(/*weight=*/true)});
    }
    return all;
  }();
  return rule;
}

class TermModeller {
 public:
  TermModeller(const Table& table, const Points& points, std::size_t own)
      : ranges_(table, points, own), points_(points), own_(own), basis_(*points.powers[0][0].basis) {}

  [[nodiscard]] Between of(const Term& term, const Ball& time, std::size_t other) const {
    if (term.kind == Term::kNumber || term.kind == Term::kTime)
      return tight(constant(term.kind == Term::kTime ? time : Ball(term.number)));
    if (term.kind == Term::kAtOwn || term.kind == Term::kAtOther)
      return tight(ranges_.read(term, term.kind == Term::kAtOwn ? own_ : other));
    if (term.kind == Term::kTerminals && points_.terminals != 0)
      return tight(constant(static_cast<double>(points_.terminals)));
    if (term.kind == Term::kTerminals) return {constant(static_cast<double>(points_.cells.size())), none()};
    if (term.kind == Term::kSum || term.kind == Term::kProduct) return over_others(term, time);
    if (term.kind == Term::kIntegral) return integral(*term.a, other, 0.5, 0.5);
    const Between x = of(*term.a, time, other);
    if (term.kind == Term::kExp)
      return x.is_tight ? tight(exp_of(x.low)) : Between{bounds(x.low) ? exp_of(x.low) : constant(0), exp_of(x.high)};
    if (term.kind == Term::kInverse) return x.high.range() < 0 ? negated(inverse(negated(x))) : inverse(x);
    const Between y = of(*term.b, time, other);
    return term.kind == Term::kAdd ? sum_of(x, y) : product_of(x, y);
  }

 private:
  [[nodiscard]] Model constant(const Ball& x) const { return {basis_, Near(x)}; }
  [[nodiscard]] Model none() const { return {basis_, {0, HUGE_VAL}}; }
  static Between sum_of(const Between& x, const Between& y) {
    return {x.low + y.low, x.high + y.high, x.is_tight && y.is_tight};
  }

  [[nodiscard]] Between inverse(const Between& x) const {
    const Ball least = x.low.range().lower();
    if (!(0 < least)) return tight(none());
    if (x.is_tight) return tight(inverse_of(x.low, {least}));
    return {bounds(x.high) ? inverse_of(x.high, {least}) : constant(0), inverse_of(x.low, {least})};
  }

  /// If the integrand is at most M in the ellipse whose foci are the panel's ends and whose half axes sum to rho half
  /// widths, the rule with n nodes is off by at most 64 M / (15 (rho^2 - 1) rho^(2n - 2)) half widths (Trefethen).
  [[nodiscard]] Between integral(const Term& body, std::size_t other, double centre, double half) const {
    constexpr double kAccuracy = 1e-10;
    double error = HUGE_VAL;
    for (const double rho : {3, 8}) {
      const Ball most = ranges_.of(body, Ball(centre) + Complex::within(half * rho * 0.5625), other).value.size();
      error = std::min(error, (64 * most / (15 * (rho * rho - 1)) / Ball(rho).map(arb_pow, Ball(14))).bound());
    }
    if (!(error < kAccuracy) && half > 1.0 / 64 &&
        std::isfinite(ranges_.of(body, Ball(centre), other).value.size().bound()))
      return sum_of(integral(body, other, centre - half / 2, half / 2),
                    integral(body, other, centre + half / 2, half / 2));
    Between total = tight({basis_, {0, error * half}});
    for (const auto& [node, weight] : gauss_rule()) {
      const Between value = of(body, centre + half * node, other);
      total = sum_of(total, {value.low * Near(half * weight), value.high * Near(half * weight), value.is_tight});
    }
    return total;
  }

  [[nodiscard]] Between over_others(const Term& term, const Ball& time) const {
    const bool is_sum = term.kind == Term::kSum;
    Between total = tight(constant(is_sum ? 0 : 1));
    const auto join = [&](const Between& x) { total = is_sum ? sum_of(total, x) : product_of(total, x); };
    for (std::size_t l = 0; l < points_.cells.size(); ++l) {
      if (ranges_.takes(term, l)) join(of(*term.a, time, l));
    }
    if (ranges_.may_take_rest(term)) join(of_rest(term, time));
    return total;
  }

  /// The rest sums the body, less 1 for a product, to its start times a count, plus a slope times at most the rest.
  /// Factors that are not negative have a product of at most the exponential of that.
  [[nodiscard]] Between of_rest(const Term& term, const Ball& time) const {
    const Sloped body = ranges_.of(*term.a, time, TermRanges::kRest);
    const Ball slope = body.slope.real();
    if (!term.sign_at_start || !std::isfinite(body.value.size().bound() + slope.bound())) return tight(none());
    const bool takes_all = term.side == Term::kBothSides || ranges_.rest_is_below();
    const Ball steepest = takes_all ? slope.upper() : slope.upper().map(arb_max, Ball());
    const Ball flattest = takes_all ? slope.lower() : slope.lower().map(arb_min, Ball());
    Between sum = {*term.sign_at_start >= 0 ? *points_.rest * Near(flattest) : none(),
                   *term.sign_at_start <= 0 ? *points_.rest * Near(steepest) : none()};
    if (term.kind == Term::kSum) return sum;
    // One factor that is negative makes the product at most its size, times the others.
    const double negative = std::max(0.0, -body.value.real().below());
    if (negative > 1 || *term.sign_at_start > 0) return tight(none());
    const Model slack(basis_, {0, (negative * slope.upper().map(arb_max, Ball()).map(arb_exp)).bound()});
    return {slack, exp_of(sum.high) + slack};
  }

  TermRanges ranges_;
  const Points& points_;
  std::size_t own_;
  const Basis& basis_;
};

}  // namespace

Model above_term(const Table& table, const Points& points, std::size_t own) {
  const Between term = TermModeller(table, points, own).of(*table.source->term, 0, own);
  return term.is_tight || points.rest ? term.high : Model(*term.high.basis, {0, HUGE_VAL});
}

}  // namespace recheck
