#pragma once

// A term in Arb's complex balls. That bounds what the rest adds, and how large an integrand is off the real line.

#include "points.hpp"

namespace recheck {

class Complex {
 public:
  Complex(const Ball& real = 0, const Ball& imaginary = 0) {
    acb_init(value_);
    acb_set_arb_arb(value_, real.get(), imaginary.get());
  }
  Complex(const Complex& other) : Complex() { acb_set(value_, other.value_); }
  Complex& operator=(Complex other) noexcept {
    acb_swap(value_, other.value_);
    return *this;
  }
  ~Complex() { acb_clear(value_); }

  template <class Function, class... Others>
  [[nodiscard]] Complex map(Function function, const Others&... others) const {
    Complex result;
    function(result.value_, value_, others.value_..., Ball::kBits);
    return result;
  }
  friend Complex operator+(const Complex& x, const Complex& y) { return x.map(acb_add, y); }
  friend Complex operator*(const Complex& x, const Complex& y) { return x.map(acb_mul, y); }

  [[nodiscard]] Ball real() const { return Ball(acb_realref(value_)); }
  [[nodiscard]] Ball size() const { return real().size().map(arb_hypot, Ball(acb_imagref(value_)).size()).size(); }
  static Complex within(const Ball& radius) {
    Ball side;
    side.widen(radius);
    return {side, side};
  }
  static Complex unknown() { return within(Ball(1) / 0); }

 private:
  acb_t value_;
};

/// A value, and its derivative by v.
struct Sloped {
  Complex value;
  Complex slope = {};
};

/// One end's view of a box.
class TermRanges {
 public:
  static constexpr std::size_t kRest = SIZE_MAX;  ///< In place of a coordinate: every v from 0 up to the cap.

  TermRanges(const Table& table, const Points& points, std::size_t own) : table_(table), points_(points), own_(own) {}

  [[nodiscard]] Model read(const Term& term, std::size_t l) const {
    if (term.reads == Term::kCoordinate) return points_.powers[l][1];
    const Table::Entry& entry = table_.parts[term.curve][points_.cells[l]];
    return points_.polynomial(term.reads == Term::kDensity ? entry.density : entry.distribution, l);
  }
  /// The coordinates descend.
  [[nodiscard]] bool takes(const Term& term, std::size_t l) const {
    return l != own_ && (term.side == Term::kBothSides || (l < own_) == (term.side == Term::kAbove));
  }
  [[nodiscard]] bool rest_is_below() const { return own_ < points_.cap->coordinate; }
  [[nodiscard]] bool may_take_rest(const Term& term) const {
    return points_.rest && !(term.side == Term::kAbove && rest_is_below());
  }

  /// At this time, with `other` as v.
  [[nodiscard]] Sloped of(const Term& term, const Complex& time, std::size_t other) const {
    if (term.kind == Term::kNumber) return {Ball(term.number)};
    if (term.kind == Term::kTime) return {time};
    if (term.kind == Term::kTerminals)
      return {points_.terminals == 0 ? Complex::unknown() : Ball(static_cast<double>(points_.terminals))};
    if (term.kind == Term::kAtOwn || (term.kind == Term::kAtOther && other != kRest))
      return {read(term, term.kind == Term::kAtOwn ? own_ : other).range()};
    if (term.kind == Term::kAtOther) return on_rest(term);
    if (term.kind == Term::kSum || term.kind == Term::kProduct) return {over_others(term, time)};
    if (term.kind == Term::kIntegral) return of(*term.a, hull(0, 1), other);
    if (term.kind == Term::kInverse && term.a->kind == Term::kTerminals && points_.terminals == 0)
      return {hull(0, 0.5)};
    const Sloped x = of(*term.a, time, other);
    if (term.kind == Term::kExp) return {x.value.map(acb_exp), x.value.map(acb_exp) * x.slope};
    if (term.kind == Term::kInverse)
      return {x.value.map(acb_inv), Ball(-1) * x.value.map(acb_inv) * x.value.map(acb_inv) * x.slope};
    const Sloped y = of(*term.b, time, other);
    return term.kind == Term::kAdd ? Sloped{x.value + y.value, x.slope + y.slope}
                                   : Sloped{x.value * y.value, x.value * y.slope + x.slope * y.value};
  }

 private:
  [[nodiscard]] Sloped on_rest(const Term& term) const {
    const double cap = std::max(points_.cap->range[1], 0.0);
    if (term.reads == Term::kCoordinate) return {hull(0, up(cap)), Ball(1)};
    const BelowCap::Ranges& ranges = points_.below_cap(table_, term.curve, 1);
    const Ball density = hull(ranges.density[0], ranges.density[1]);
    if (term.reads == Term::kDensity) return {density, Complex::unknown()};
    return {hull(0, std::min(1.0, up(cap * ranges.ratio[1]))), density};
  }

  /// If the body starts at 0, or a factor at 1, it moves by at most v times its slope.
  [[nodiscard]] Complex over_others(const Term& term, const Complex& time) const {
    const bool is_sum = term.kind == Term::kSum;
    Complex total = Ball(is_sum ? 0 : 1);
    for (std::size_t l = 0; l < points_.cells.size(); ++l) {
      if (takes(term, l)) total = is_sum ? total + of(*term.a, time, l).value : total * of(*term.a, time, l).value;
    }
    if (!may_take_rest(term)) return total;
    if (term.sign_at_start != 0) return Complex::unknown();
    const Complex slope = of(*term.a, time, kRest).slope;
    const Ball rest = points_.rest->range();
    if (is_sum) return total + slope * (term.side == Term::kBothSides ? rest : hull(0, rest));
    return total * Complex::within((slope.size() * rest.size()).map(arb_exp));
  }

  const Table& table_;
  const Points& points_;
  std::size_t own_;
};

}  // namespace recheck
