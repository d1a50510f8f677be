#pragma once

// The exponential, its moments and the inverse, of a Taylor model.

#include "model.hpp"

namespace recheck {

/// x, or `floor` where that is certainly higher: a lower bound on what is known to be at least both.
inline Ball at_least(const Ball& x, const Ball& floor) { return floor < x ? x.lower() : floor.lower(); }

inline Near over(std::size_t n) { return {1 / static_cast<double>(n), kRounding / static_cast<double>(n)}; }

/// e^-a, and M_j(a), the integral over [0, 1] of t^j e^(-at). The derivative of M_j is -M_(j+1), and all of them fall.
struct Moments {
  Moments(const Ball& a, std::size_t count) : decay((0 - a).map(arb_exp)), m(count, 0) {
    const Ball order = static_cast<double>(count);
    const auto kummer = [](arb_t out, const arb_t p, const arb_t q, const arb_t z, slong bits) {
      arb_hypgeom_m(out, p, q, z, 0, bits);
    };
    m.back() = Near(order.map(kummer, order + 1, 0 - a) / order);
    const Near rate(a);
    for (std::size_t j = count - 1; j > 0; --j) m[j - 1] = (rate * m[j] + decay) * over(j);  // By parts.
  }

  Near decay;
  std::vector<Near> m;
};

/// What is known of a function's values: they lie from `least`, which is not negative, up to `most`.
struct Span {
  Ball least;
  double most = HUGE_VAL;

  /// Any number from `least` on would do.
  [[nodiscard]] double centre(const Model& x) const {
    return std::max(std::isfinite(most) ? (least.middle() + most) / 2 : x.c[0], up(least.bound()));
  }
  [[nodiscard]] Expansion expansion(const Model& x) const {
    return {x, centre(x), up(std::max(most - centre(x), centre(x) - least.below()))};
  }
};

/// e^-x and M_j(x) for j < count. The remainders are Lagrange's.
class Exponentials {
 public:
  Exponentials(const Model& x, const Span& span, std::size_t count)
      : most(span.least, count + x.basis->top + 1),
        top_(x.basis->top),
        expansion_(span.expansion(x)),
        at_centre_(span.centre(x), count + top_) {}

  const Moments most;  ///< Their values at `least`.

  [[nodiscard]] Model decay() const {
    return of([](const Moments& at, std::size_t) { return at.decay; });
  }
  [[nodiscard]] Model moment(std::size_t j) const {
    return of([j](const Moments& at, std::size_t n) { return at.m[j + n]; });
  }

 private:
  /// `derivative` gives the size of the n-th derivative, whose sign alternates.
  template <class Derivative>
  [[nodiscard]] Model of(const Derivative& derivative) const {
    std::vector<Near> series;
    Near factor = 1;
    for (std::size_t n = 0; n <= top_; ++n) {
      series.push_back(factor * derivative(at_centre_, n));
      factor = factor * over(n + 1) * -1;
    }
    return expansion_.of(series, factor * derivative(most, top_ + 1));
  }

  std::size_t top_;
  Expansion expansion_;
  Moments at_centre_;
};

/// 1/S is the geometric series in x / centre, plus exactly (-x / centre)^(top + 1) / S. If `least` is 0 the error
/// is infinite.
inline Model inverse_of(const Model& sum, const Span& span) {
  std::vector<Near> series = {Near(1 / Ball(span.centre(sum)))};
  while (series.size() <= sum.basis->top) series.push_back(series.back() * series[0] * -1);
  return span.expansion(sum).of(series, series.back() * Near(1 / span.least));
}

}  // namespace recheck
