#pragma once

// The cut density of each scheme, as a Taylor model. docs/proof.md and docs/schemes.md derive the formulas.

#include <bit>

#include "points.hpp"
#include "series.hpp"
#include "term_model.hpp"

namespace recheck {

class SchemeFormula {
 public:
  SchemeFormula(const Table& table, const Points& points)
      : table_(table), points_(points), one_(points.powers[0][0]), zero_(*one_.basis, 0), k_(points.cells.size()) {
    for (const std::vector<Table::Entry>& part : table.parts) {
      cdf_.emplace_back();
      for (std::size_t l = 0; l < k_; ++l)
        cdf_.back().push_back(points.polynomial(part[points.cells[l]].distribution, l));
    }
  }

  [[nodiscard]] Model density() const {
    const Family family = table_.source->family;
    if (family == Family::staged) return staged();
    if (family == Family::turns) return turns();
    Model sum = zero_;
    for (const std::size_t i : points_.ends) {
      if (family == Family::clocks) sum.add(1, one_ - points_.powers[i][1]);
      if (family == Family::single) sum.add(1, single(i));
      if (family == Family::descending && cuts(0, i)) sum.add(1, f(0, i) * descending(i));
      if (family == Family::ranked) sum.add(1, ranked(i));
      if (family == Family::formula) sum.add(1, above_term(table_, points_, i));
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
        if (table_.source->family == Family::formula || points_.cap) moved[v] += std::abs(u[1 + v]);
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
  [[nodiscard]] const Table::Entry& entry(std::size_t s, std::size_t l) const {
    return table_.parts[s][points_.cells[l]];
  }
  [[nodiscard]] bool cuts(std::size_t s, std::size_t i) const { return !entry(s, i).vanishes; }
  [[nodiscard]] Model f(std::size_t s, std::size_t i) const { return points_.polynomial(entry(s, i).density, i); }
  /// The rest adds at least this times itself to the sum of F. It holds the least ratio under each cap in the box.
  [[nodiscard]] Near slope(std::size_t s) const {
    if (!points_.cap) return table_.parts[s][0].density[0];
    return near_both(points_.below_cap(table_, s, 1).ratio[0], points_.below_cap(table_, s, 0).ratio[0]);
  }
  /// And at most this.
  [[nodiscard]] Near highest_slope(std::size_t s) const {
    if (!points_.cap) return slope(s);
    return near_both(points_.below_cap(table_, s, 0).ratio[1], points_.below_cap(table_, s, 1).ratio[1]);
  }
  [[nodiscard]] Near last_chance() const {
    return points_.terminals == 0 ? 0 : over(static_cast<std::size_t>(points_.terminals));
  }

  /// The i coordinates before it are its rivals. With none, it cuts unless it comes last.
  [[nodiscard]] Model single(std::size_t i) const {
    const Model rate = table_.source->power ? power_density(points_.powers[i][1]) : f(0, i);
    if (i > 0) return rate * over(i + 1);
    return points_.terminals == 0 ? rate : rate - rate * last_chance();
  }

  /// The product of 1 - max(F_l - F_i, 0), less, for k terminals, that of 1 - max(F_l, F_i).
  [[nodiscard]] Model descending(std::size_t i) const {
    const std::vector<Model>& cdf = cdf_[0];
    Model uncaptured = one_;
    for (std::size_t l = 0; l < i; ++l) uncaptured = (one_ - cdf[l] + cdf[i]) * uncaptured;
    if (points_.terminals == 0) return uncaptured;
    Model comes_last = one_;
    // Each coordinate of the rest gives a factor that is at least that of the cap.
    Model factor = one_ - cdf[points_.cap ? std::min(points_.cap->coordinate, i) : i];
    for (auto left = static_cast<std::size_t>(points_.terminals) - k_; left > 0; left /= 2) {
      if (left % 2 == 1) comes_last = comes_last * factor;
      factor = between_zero_and(1, factor * factor);
    }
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
    if (points_.terminals == 0) return sum;
    for (std::size_t l = 0; l < k_; ++l) all_rates = l == i ? all_rates : spared[l] * all_rates;
    if (!points_.rest) return sum - all_rates * last_chance();
    Model least_spared = one_;  // A product of factors 1 - x is at least 1 less the sum of the x.
    for (std::size_t s = 0; s < cdf_.size(); ++s) least_spared.add(highest_slope(s) * -1, *points_.rest);
    return least_spared[0] > 0 ? sum - all_rates * least_spared * last_chance() : sum;
  }

  /// Q of a place, at each coordinate. It is empty while it is 1.
  using Spares = std::vector<Model>;

  /// The chance that terminal i sits in the place `own`, and that the other places have taken nothing. The terminals
  /// are seated one by one, and `sets` has the sum for each set of filled places, as a mask.
  [[nodiscard]] Model idle(const std::vector<Spares>& places, std::size_t own, std::size_t i) const {
    std::vector<const Spares*> others;
    Near chance = over(k_);
    for (std::size_t place = 0; place < k_; ++place) {
      if (place == own || places[place].empty()) continue;
      others.push_back(&places[place]);
      chance = chance * over(k_ - others.size());
    }
    std::map<std::size_t, Model> sets = {{0, one_}};
    for (std::size_t l = 0, left = k_ - 1; l < k_; ++l) {
      if (l == i) continue;
      --left;
      std::map<std::size_t, Model> next;
      for (const auto& [set, ways] : sets) {
        if (others.size() <= static_cast<std::size_t>(std::popcount(set)) + left)
          next.emplace(set, zero_).first->second.add(1, ways);
        for (std::size_t b = 0; b < others.size(); ++b) {
          const Model& spares = (*others[b])[l];
          if ((set >> b) % 2 == 0)
            next.try_emplace(set | std::size_t{1} << b, zero_).first->second.add(1, set == 0 ? spares : spares * ways);
        }
      }
      sets = std::move(next);
    }
    Model sum = zero_;
    sum.add(chance, sets.at((std::size_t{1} << others.size()) - 1));
    return sum;
  }

  /// The sum over the turns of (p F Q)' times the chance that nobody else has taken the point. The rest is a last turn
  /// with p F = 1.
  [[nodiscard]] Model turns() const {
    std::vector<Spares> places(k_);
    std::map<std::pair<std::size_t, std::size_t>, Model> slopes;  // Q' of a place at an end, unless it is 0.
    Model sum = zero_;
    for (std::size_t t = 0; t < cdf_.size(); ++t) {
      const std::size_t place = table_.source->parts[t].place;
      Spares& own = places[place];
      for (const std::size_t i : points_.ends) {
        if (!cuts(t, i) && !slopes.contains({place, i})) continue;
        Model& slope = slopes.try_emplace({place, i}, zero_).first->second;
        const Model fresh = own.empty() ? f(t, i) : f(t, i) * own[i];
        sum.add(1, (fresh + cdf_[t][i] * slope) * idle(places, place, i));
        slope = (one_ - cdf_[t][i]) * slope - fresh;
      }
      for (std::size_t l = 0; l < k_; ++l) {
        if (own.size() == l) {
          own.push_back(one_ - cdf_[t][l]);
        } else {
          own[l] = own[l] * (one_ - cdf_[t][l]);
        }
      }
    }
    for (const std::size_t i : points_.ends) {
      if (slopes.contains({k_ - 1, i})) sum.add(1, slopes.at({k_ - 1, i}) * idle(places, k_ - 1, i));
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
      // A lone stage's density falls as S rises past twice R at the larger end. Otherwise S may be anywhere above.
      if (points_.cap && !(cdf_.size() == 1 && (0 < (sum - cdf_[s][points_.ends[0]] * 2).range()))) {
        const double more = (highest_slope(s).ball() - slope(s).ball()).bound();
        sum.add(near_both(0, more), *points_.rest);
      }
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
