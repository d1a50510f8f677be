// A quantity of which only a lower and an upper bound are known, each as a function.
//
// A Taylor model of "f times something in [0, 1]" has an error of f/2, however small its box. The bracket from 0 to the
// model of f has none. An operation that is monotone takes the right end by itself.
#pragma once

#include <memory>

#include "base/numeric/stadium.hpp"

namespace cutdensity {

/// An End encloses a function, and has a range(). A missing end is infinite. With both missing the quantity may be
/// undefined, and so is all that is computed from it.
template <class End>
class Bracket {
 public:
  using Shared = std::shared_ptr<const End>;

  Bracket() = default;
  Bracket(Shared lower, Shared upper) : lower_(std::move(lower)), upper_(std::move(upper)) {}
  /// A quantity that is this very function.
  explicit Bracket(End both) : lower_(finite(std::move(both))), upper_(lower_) {}

  [[nodiscard]] const Shared& lower() const { return lower_; }
  [[nodiscard]] const Shared& upper() const { return upper_; }
  [[nodiscard]] bool is_thin() const { return lower_ && lower_ == upper_; }
  [[nodiscard]] Interval range() const {
    return {lower_ ? lower_->range().lower() : -kInfinity, upper_ ? upper_->range().upper() : kInfinity};
  }
  /// From this one's lower end to the other's upper end.
  [[nodiscard]] Bracket up_to(const Bracket& other) const { return {lower_, other.upper_}; }
  [[nodiscard]] Bracket widened(double by) const {
    return by == 0 ? *this : each_end([by](const End& end) { return end + Interval(-by, by); });
  }

  friend Bracket operator+(const Bracket& a, const Bracket& b) { return a.both_ends(b, std::plus<>()); }

  friend Bracket scaled(const Coefficient& factor, const Bracket& x) {
    const Bracket same_order = x.each_end([&](const End& end) { return scaled(factor, end); });
    return factor.exact.sign() < 0 ? same_order.swapped() : same_order;
  }

  /// By Lemma (product of brackets).
  friend Bracket operator*(const Bracket& a, const Bracket& b) {
    if (a.is_thin() && b.is_thin()) return a.both_ends(b, std::multiplies<>());
    const Interval x = a.range();
    const Interval y = b.range();
    if (is_whole_line(x) || is_whole_line(y)) return {};
    if (x.magnitude() == 0 || y.magnitude() == 0) return x.magnitude() == 0 ? a : b;
    if (x.upper() < -x.lower()) return negated(negated(a) * b);
    if (y.upper() < -y.lower()) return negated(a * negated(b));
    const double slack =
        product_above(std::max(0.0, -x.lower()), b.width()) + product_above(std::max(0.0, -y.lower()), a.width());
    return a.both_ends(b, std::multiplies<>()).widened(above_rounded(slack));
  }

  friend Bracket inverse(const Bracket& x) {
    if (x.range().upper() < 0) return negated(inverse(negated(x)));
    if (!(x.range().lower() > 0)) return {};
    return x.each_end([](const End& end) { return inverse(end); }).swapped().or_from_zero(*x.lower_);
  }

  friend Bracket exp(const Bracket& x) {
    if (!x.lower_ && !x.upper_) return {};
    return x.each_end([](const End& end) { return exp(end); }).or_from_zero(x.lower_ ? *x.lower_ : *x.upper_);
  }

 private:
  static Shared finite(End end) {
    return end.range().magnitude() < kInfinity ? std::make_shared<const End>(std::move(end)) : nullptr;
  }
  static Bracket negated(const Bracket& x) {
    static const Coefficient minus_one(-1);
    return scaled(minus_one, x);
  }
  [[nodiscard]] Bracket swapped() const { return {upper_, lower_}; }
  /// For a quantity that is known to be positive.
  [[nodiscard]] Bracket or_from_zero(const End& any) const {
    return lower_ ? *this : Bracket(finite(scaled({}, any)), upper_);
  }
  [[nodiscard]] double width() const { return is_thin() ? 0 : step_up(range().upper() - range().lower()); }

  template <class Operation>
  [[nodiscard]] Bracket both_ends(const Bracket& other, const Operation& operation) const {
    const Shared lower = lower_ && other.lower_ ? finite(operation(*lower_, *other.lower_)) : nullptr;
    if (is_thin() && other.is_thin()) return {lower, lower};
    return {lower, upper_ && other.upper_ ? finite(operation(*upper_, *other.upper_)) : nullptr};
  }
  template <class Operation>
  [[nodiscard]] Bracket each_end(const Operation& operation) const {
    return both_ends(*this, [&](const End& end, const End& /*same*/) { return operation(end); });
  }

  Shared lower_;
  Shared upper_;
};

}  // namespace cutdensity
