#pragma once

// The cut density of each scheme, as a Taylor model. docs/proof.md and docs/schemes.md derive the formulas.

#include "model.hpp"
#include "statement.hpp"

namespace recheck {

/// A scheme in floating point, on the cells between the knots of the whole mixture.
struct Table {
  /// One part on one cell. The density and the distribution function are multiplied by the part's amount.
  struct Entry {
    std::vector<Near> density;
    std::vector<Near> distribution;
    bool vanishes;
  };

  Table(const Scheme& scheme, const std::vector<Surd>& knots) : source(&scheme), weight(scheme.weight) {
    for (const Part& part : scheme.parts) {
      std::vector<Entry>& entries = parts.emplace_back();
      for (const Piece& piece : part.pieces) {
        Entry entry = {{}, {}, piece.density == std::vector<Surd>(1)};
        for (const Surd& c : piece.density) entry.density.emplace_back(c * part.amount);
        for (const Surd& c : piece.distribution) entry.distribution.emplace_back(c * part.amount);
        while (knots[entries.size()] < piece.to) entries.push_back(entry);
      }
    }
  }

  const Scheme* source;
  Near weight;
  std::vector<std::vector<Entry>> parts;
};

/// The points of a box inside one region. The coordinates descend, and the edge runs between the two `ends`.
struct Points {
  std::vector<std::vector<Model>> powers;  ///< 1, u, u^2, ... of each coordinate, as far as the tables need.
  std::vector<Near> least;                 ///< In its cell, and at most the coordinate.
  std::vector<std::size_t> cells;
  std::array<std::size_t, 2> ends;
  /// For any number of terminals, 1 less the coordinates. It is spread over ever more terminals, where F is linear.
  std::optional<Model> rest;
};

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

/// e^-x and M_j(x) for j < count, where x is at least `least`, and that at least 0. The remainders are Lagrange's.
class Exponentials {
 public:
  Exponentials(const Model& x, const Ball& least, std::size_t count)
      : most(least, count + kDegree + 1),
        centre_(std::max(x.c[0], up(least.bound()))),
        expansion_(x, centre_),
        at_centre_(centre_, count + kDegree) {}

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
    for (std::size_t n = 0; n <= kDegree; ++n) {
      series.push_back(factor * derivative(at_centre_, n));
      factor = factor * over(n + 1) * -1;
    }
    return expansion_.of(series, factor * derivative(most, kDegree + 1));
  }

  double centre_;
  Expansion expansion_;
  Moments at_centre_;
};

class SchemeFormula {
 public:
  SchemeFormula(const Table& table, const Points& points)
      : table_(table), points_(points), one_(points.powers[0][0]), zero_(*one_.basis, 0), k_(points.cells.size()) {
    for (const std::vector<Table::Entry>& part : table.parts) {
      cdf_.emplace_back();
      for (std::size_t l = 0; l < k_; ++l) cdf_.back().push_back(polynomial(part[points.cells[l]].distribution, l));
    }
  }

  [[nodiscard]] Model density() const {
    const Family family = table_.source->family;
    if (family == Family::staged) return staged();
    Model sum = zero_;
    for (const std::size_t i : points_.ends) {
      if (family == Family::clocks) sum.add(1, one_ - points_.powers[i][1]);
      if (family == Family::single) sum.add(1, single(i));
      if (family == Family::descending && cuts(0, i)) sum.add(1, f(0, i) * descending(i));
      if (family == Family::ranked) sum.add(1, ranked(i));
      if (family == Family::positional) sum.add(1, positional(i));
    }
    return sum;
  }

  /// A guess at how much of the density's remainder is due to each variable.
  [[nodiscard]] std::vector<double> shares() const {
    std::vector<double> moved(one_.basis->variables);
    double total = 0;
    for (std::size_t v = 0; v < moved.size(); ++v) {
      for (std::size_t l = 0; l < k_; ++l) {
        const Model& u = points_.powers[l][1];
        const bool is_end = l == points_.ends[0] || l == points_.ends[1];
        if (u[1 + v] == 0) continue;
        moved[v] += 1e-9 * std::abs(u[1 + v]) / (table_.source->power && is_end ? std::sqrt(std::abs(u[0])) : 1);
        for (std::size_t s = 0; s < cdf_.size(); ++s) {
          moved[v] += std::abs(cdf_[s][l][1 + v]) + (is_end ? std::abs(f(s, l)[1 + v]) / 4 : 0);
          if (points_.rest) moved[v] += slope(s).value * std::abs(u[1 + v]);
        }
      }
      total += moved[v];
    }
    for (double& share : moved) share /= total;
    return moved;
  }

 private:
  [[nodiscard]] Model polynomial(const std::vector<Near>& coefficients, std::size_t l) const {
    Model sum = zero_;
    for (std::size_t j = 0; j < coefficients.size(); ++j) sum.add(coefficients[j], points_.powers[l].at(j));
    return sum;
  }
  [[nodiscard]] const Table::Entry& entry(std::size_t s, std::size_t l) const {
    return table_.parts[s][points_.cells[l]];
  }
  [[nodiscard]] bool cuts(std::size_t s, std::size_t i) const { return !entry(s, i).vanishes; }
  [[nodiscard]] Model f(std::size_t s, std::size_t i) const { return polynomial(entry(s, i).density, i); }
  [[nodiscard]] Near slope(std::size_t s) const { return table_.parts[s][0].density[0]; }

  /// The i coordinates before it are its rivals. With none, it cuts unless it comes last.
  [[nodiscard]] Model single(std::size_t i) const {
    const Model rate = table_.source->power ? power_density(points_.powers[i][1]) : f(0, i);
    if (i > 0) return rate * over(i + 1);
    return points_.rest ? rate : rate - rate * over(k_);
  }

  /// The product of 1 - max(F_l - F_i, 0), less, for k terminals, that of 1 - max(F_l, F_i).
  [[nodiscard]] Model descending(std::size_t i) const {
    const std::vector<Model>& cdf = cdf_[0];
    Model uncaptured = one_;
    for (std::size_t l = 0; l < i; ++l) uncaptured = (one_ - cdf[l] + cdf[i]) * uncaptured;
    if (points_.rest) return uncaptured;
    Model comes_last = one_;
    for (std::size_t l = 0; l < k_; ++l) {
      if (l != i) comes_last = (one_ - cdf[std::min(l, i)]) * comes_last;
    }
    return uncaptured - comes_last;
  }

  /// For each rank, p f times the integral over t of the product of 1 - C_l - t p F_l. The rest multiplies that by
  /// e^(-(earlier slopes + t own slope) r). With k terminals, the one that takes the leftover cuts nothing.
  [[nodiscard]] Model ranked(std::size_t i) const {
    std::vector<Model> spared(k_, one_);  // 1 - C
    Model sum = zero_;
    Model all_rates = zero_;
    Model rest_spares = one_;
    for (std::size_t s = 0; s < cdf_.size(); ++s) {
      std::vector<Model> by_power = {f(s, i)};  // The integrand's coefficients of 1, t, t^2, ...
      all_rates.add(1, by_power[0]);
      for (std::size_t l = 0; l < k_; ++l) {
        if (l == i || !cuts(s, i)) continue;
        by_power.push_back(zero_);
        for (std::size_t j = by_power.size(); j-- > 0;)
          by_power[j] = spared[l] * by_power[j] - (j > 0 ? cdf_[s][l] * by_power[j - 1] : zero_);
      }
      for (std::size_t l = 0; l < k_; ++l) spared[l].add(-1, cdf_[s][l]);
      if (!points_.rest) {
        for (std::size_t j = 0; j < by_power.size(); ++j) sum.add(over(j + 1), by_power[j]);
        continue;
      }
      const Model exponent = *points_.rest * slope(s);
      const Exponentials of_rest(exponent, at_least(exponent.range(), 0), by_power.size());
      Model integral = zero_;
      for (std::size_t j = 0; j < by_power.size(); ++j) integral.add(1, by_power[j] * of_rest.moment(j));
      sum.add(1, rest_spares * integral);
      rest_spares = rest_spares * of_rest.decay();
    }
    if (points_.rest) return sum;
    for (std::size_t l = 0; l < k_; ++l) all_rates = l == i ? all_rates : spared[l] * all_rates;
    return sum - all_rates * over(k_);
  }

  /// W(A), the chance that the set A fills the first places and takes nothing, times the chance that i is next and
  /// cuts.
  [[nodiscard]] Model positional(std::size_t i) const {
    std::map<std::size_t, Model> sets = {{0, one_}};  // W, for the sets with `place` members, as masks.
    Model sum = zero_;
    for (std::size_t place = 0; place + 1 < k_; ++place) {
      const Near drawn = over(k_ - place);
      std::map<std::size_t, Model> larger;
      Model total = zero_;
      for (const auto& [set, chance] : sets) {
        total.add(drawn, chance);
        for (std::size_t l = 0; l < k_ && place + 2 < k_; ++l) {
          const std::size_t with = set | std::size_t{1} << l;
          if (l != i && with != set)
            larger.try_emplace(with, zero_).first->second.add(drawn, (one_ - cdf_[place][l]) * chance);
        }
      }
      sum.add(1, f(place, i) * total);
      sets = std::move(larger);
    }
    return sum;
  }

  /// At most S, the sum of R over all terminals. R rises within its cell, and the box may stick out of the cell.
  [[nodiscard]] Ball least_sum(std::size_t s, const Model& sum) const {
    Near least = points_.rest ? slope(s) * Near(at_least(points_.rest->range(), 0)) : 0;
    for (std::size_t l = 0; l < k_; ++l) {
      Near value = 0;
      for (std::size_t j = entry(s, l).distribution.size(); j-- > 0;)
        value = value * points_.least[l] + entry(s, l).distribution[j];
      least = least + value;
    }
    return at_least(sum.range(), 0 < least.ball() ? least.ball() : 0);
  }

  /// The sum over the stages of E (a M_0(S) + b M_1(S)), where a sums (S - R) h and b sums (S - R) r over both ends.
  [[nodiscard]] Model staged() const {
    Model density = zero_;
    for (std::size_t s = cdf_.size(); s-- > 0;) {
      Model sum = points_.rest ? *points_.rest * slope(s) : zero_;
      for (const Model& cdf : cdf_[s]) sum.add(1, cdf);
      const Ball least = least_sum(s, sum);
      Model a = zero_;
      Model b = zero_;
      Ball all_earlier;
      Ball all_rates;
      for (const std::size_t i : points_.ends) {
        Model earlier = zero_;
        for (std::size_t t = 0; t < s; ++t) earlier.add(1, f(t, i));
        a.add(1, earlier * (sum - cdf_[s][i]));
        b.add(1, f(s, i) * (sum - cdf_[s][i]));
        all_earlier = all_earlier + earlier.range();
        all_rates = all_rates + f(s, i).range();
      }
      // S M_0(S) <= 1 and S M_1(S) <= M_0(S) give a second enclosure.
      if (s + 1 == cdf_.size()) {
        const Model inverse = inverse_of(sum, least);
        density = between_zero_and(all_earlier + all_rates / least, inverse * (a + b * inverse));
        continue;
      }
      const Exponentials of_sum(sum, least, 2);
      density = between_zero_and(all_earlier + all_rates * of_sum.most.m[0].ball(),
                                 a * of_sum.moment(0) + b * of_sum.moment(1)) +
                between_zero_and(of_sum.most.decay.ball(), of_sum.decay()) * density;
    }
    return density;
  }

  /// 1/S is the geometric series in x / centre, plus exactly (-x / centre)^(kDegree + 1) / S. If `least` is 0 the error
  /// is infinite.
  [[nodiscard]] static Model inverse_of(const Model& sum, const Ball& least) {
    const double centre = std::max(sum.c[0], least.middle());
    std::vector<Near> series = {Near(1 / Ball(centre))};
    while (series.size() <= kDegree) series.push_back(series.back() * series[0] * -1);
    return Expansion(sum, centre).of(series, series.back() * Near(1 / least));
  }

  /// A u^(A-1), with Lagrange's remainder.
  [[nodiscard]] Model power_density(const Model& u) const {
    const Ball power(*table_.source->power);
    std::vector<Near> series;
    Ball factor = power;
    for (std::size_t m = 1; m <= kDegree + 1; ++m) {
      series.emplace_back(factor * Ball(u.c[0]).map(arb_pow, power - static_cast<double>(m)));
      factor = factor * (power - static_cast<double>(m)) / static_cast<double>(m);
    }
    const Model exact = Expansion(u, u.c[0]).of(series, Near(factor * u.range().map(arb_pow, power - (kDegree + 2))));
    return between_zero_and(power * u.range().size().map(arb_pow, power - 1), exact);
  }

  /// Two enclosures of one function: [0, top], and a model. Takes the narrower.
  [[nodiscard]] Model between_zero_and(const Ball& top, Model model) const {
    const double half = top.bound() / 2;
    if (model.error < half) return model;
    return {*one_.basis, std::isfinite(half) ? Near(half, half) : Near(0, HUGE_VAL)};
  }

  const Table& table_;
  const Points& points_;
  Model one_;
  Model zero_;
  std::size_t k_;                        ///< The coordinates of the region.
  std::vector<std::vector<Model>> cdf_;  ///< Each part's amount times F, at each coordinate.
};

}  // namespace recheck
