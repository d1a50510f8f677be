#include "base/numeric/polynomial.hpp"

namespace cutdensity {
namespace {

struct Division {
  Polynomial quotient;
  Polynomial remainder;
};

Division divide(const Polynomial& a, const Polynomial& b) {
  if (a.size() < b.size()) return {{}, a};
  std::vector<Exact> rest = a.coefficients();
  std::vector<Exact> quotient(a.size() - b.size() + 1);
  for (std::size_t i = quotient.size(); i-- > 0;) {
    quotient[i] = rest[i + b.size() - 1] / b.coefficients().back();
    for (std::size_t j = 0; j < b.size(); ++j) rest[i + j] -= quotient[i] * b[j];
  }
  return {Polynomial(std::move(quotient)), Polynomial(std::move(rest))};
}

/// A Sturm chain for the square-free part of p, which is not constant.
std::vector<Polynomial> sturm_chain(const Polynomial& p) {
  std::vector<Polynomial> chain = {p, p.derivative()};
  for (;;) {
    const Polynomial rest = divide(chain[chain.size() - 2], chain.back()).remainder;
    if (rest.is_zero()) break;
    chain.push_back((Exact(-1) / abs(rest.coefficients().back())) * rest);
  }
  const Polynomial common = chain.back();
  if (common.size() > 1) {
    for (Polynomial& link : chain) link = divide(link, common).quotient;
  }
  return chain;
}

int sign_changes(const std::vector<Polynomial>& chain, const Exact& x) {
  int changes = 0;
  int last = 0;
  for (const Polynomial& link : chain) {
    const int sign = link(x).sign();
    if (sign * last < 0) ++changes;
    if (sign != 0) last = sign;
  }
  return changes;
}

}  // namespace

IntervalPolynomial enclose(const Polynomial& p) {
  std::vector<Interval> coefficients;
  coefficients.reserve(p.size());
  for (const Exact& c : p.coefficients()) coefficients.push_back(c.interval());
  return IntervalPolynomial(std::move(coefficients));
}

Polynomial centred(const Polynomial& p, const Exact& from, const Exact& to) {
  return p.substituted((from + to) / 2, (to - from) / 2);
}

Interval range_of(const IntervalPolynomial& p, const Interval& x, int parts) {
  const Interval step = (Interval(x.upper()) - x.lower()) / (2.0 * parts);
  std::optional<Interval> range;
  for (int part = 0; part < parts; ++part) {
    const Interval value = p.substituted(x.lower() + step * (2.0 * part + 1), step)(Interval(-1, 1));
    range = range ? hull(*range, value) : value;
  }
  return range.value_or(Interval::whole_line());
}

std::pair<Polynomial, Polynomial> split_square(const Polynomial& p) {
  if (p.size() <= 2) return {{Exact(1)}, p};
  const Polynomial common = divide(p, sturm_chain(p).front()).quotient;
  // A root of order m in p has order m - 1 in `common`, and m/2 = m - 1 - (m - 1)/2 when both are rounded down.
  const Polynomial root = divide(common, split_square(common).first).quotient;
  return {root, divide(p, root * root).quotient};
}

std::optional<Exact> find_negative(const Polynomial& p, const Exact& from, const Exact& to) {
  if (p(from).sign() < 0) return from;
  if (p(to).sign() < 0) return to;
  if (p.size() <= 2) return std::nullopt;
  const IntervalPolynomial quick = enclose(centred(p, from, to));
  for (const int parts : {1, 16}) {
    if (range_of(quick, {-1, 1}, parts).lower() >= 0) return std::nullopt;
  }

  const std::vector<Polynomial> chain = sturm_chain(p);
  std::vector<std::pair<Exact, Exact>> open = {{from, to}};  // p >= 0 at both ends of each.
  while (!open.empty()) {
    const auto [a, b] = open.back();
    open.pop_back();
    Exact middle = (a + b) / 2;
    if (p(middle).sign() < 0) return middle;
    const int roots_inside = sign_changes(chain, a) - sign_changes(chain, b) - (p(b).is_zero() ? 1 : 0);
    // A lone root between two positive ends cannot change the sign.
    if (roots_inside == 0 || (roots_inside == 1 && !p(a).is_zero() && !p(b).is_zero())) continue;
    open.emplace_back(a, middle);
    open.emplace_back(middle, b);
  }
  return std::nullopt;
}

}  // namespace cutdensity
