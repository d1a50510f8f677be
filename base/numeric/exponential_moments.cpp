#include "base/numeric/exponential_moments.hpp"

namespace cutdensity {
namespace {

constexpr double kLargeRate = 60;  // From here on, e^-a (1 + a + a^2/2 + a^3/6) < 2^-60.
constexpr std::size_t kMostTerms = 256;
constexpr std::size_t kIntegralBits = 256;

constexpr std::array<double, kMostTerms + 8> kReciprocals = [] {
  std::array<double, kMostTerms + 8> values{};
  for (std::size_t n = 1; n < values.size(); ++n) values[n] = 1.0 / static_cast<double>(n);
  return values;
}();

/// M_j(a) = j! e^-a R_j, where R_j is the sum of a^n / (n+j+1)! over n >= 0. Then R_(j-1) = 1/j! + a R_j
/// and e^a = 1 + a R_0. Every term is positive, so the relative error is a count of roundings.
std::array<Interval, 4> moments_at(double a) {
  if (a >= kLargeRate) {
    const Interval rate(a);
    const Interval m0 = Interval(1 - 0x1p-52, 1) / rate;
    return {m0, m0 / rate, 2.0 * m0 / rate / rate, 6.0 * m0 / rate / rate / rate};
  }
  double term = 1.0 / 24;
  double r3 = term;
  std::size_t n = 0;
  // Once n + 5 >= 2a each term is at most half the last, so the tail is at most the last term.
  while (term > r3 * kRoundoff || static_cast<double>(n + 5) < 2 * a) {
    if (++n > kMostTerms) return {Interval(0, 1), Interval(0, 1), Interval(0, 1), Interval(0, 1)};
    term *= a * kReciprocals[n + 4];
    r3 += term;
  }
  const double r2 = 1.0 / 6 + a * r3;
  const double r1 = 0.5 + a * r2;
  const double r0 = 1 + a * r1;
  const double decay = 1 / (1 + a * r0);
  // Each R_j and e^a has at most 4n + 12 roundings, the tail counted as one; a moment has two of them and 3 more.
  const double relative = static_cast<double>(8 * n + 32) * kRoundoff;
  const auto widened = [relative](double m) {
    return Interval(step_down(m - m * relative), step_up(m + m * relative));
  };
  return {widened(r0 * decay), widened(r1 * decay), widened(2 * r2 * decay), widened(6 * r3 * decay)};
}

}  // namespace

std::array<Interval, 4> exponential_moments(const Interval& a) {
  const double least = std::max(a.lower(), 0.0);
  std::array<Interval, 4> moments = moments_at(least);
  // M_j falls, and M_j(a + h) >= M_j(a) e^-h >= M_j(a) (1 - h).
  const double width = step_up(a.upper() - least);
  if (width < 1e-12) {
    const double kept = step_down(1 - width);
    for (Interval& m : moments) m = Interval(step_down(m.lower() * kept), m.upper());
    return moments;
  }
  const std::array<Interval, 4> last = moments_at(a.upper());
  for (std::size_t j = 0; j < moments.size(); ++j) moments[j] = Interval(last[j].lower(), moments[j].upper());
  return moments;
}

// Both integrals are taken by parts until p is used up. That leaves (exact) + (exact) * (one transcendental).

Enclosure integral_against_exponential(const Polynomial& p, const Exact& a) {
  if (a.is_zero()) return p.integral(0, 1);
  Exact at_zero;
  Exact at_one;
  Exact factor = Exact(1) / a;
  for (Polynomial q = p; !q.is_zero(); q = q.derivative(), factor /= a) {
    at_zero += factor * q[0];
    at_one += factor * q(1);
  }
  return Enclosure(at_zero) + -at_one * exp_minus(a, kIntegralBits + at_one.floor().bits());
}

Enclosure integral_against_power(const Polynomial& p, const Exact& a, std::int64_t n) {
  if (a.is_zero() || n == 0) return p.integral(0, 1);
  Exact at_zero;
  Exact at_one;
  Exact factor = 1;
  Exact left = 1;
  std::int64_t power = n;
  for (Polynomial q = p; !q.is_zero(); q = q.derivative()) {
    factor /= a * ++power;
    left *= 1 - a;
    at_zero += factor * q[0];
    at_one += factor * left * q(1);
  }
  return Enclosure(at_zero) + -at_one * unit_power(1 - a, n, kIntegralBits + 64 + at_one.floor().bits());
}

}  // namespace cutdensity
