#pragma once

// The cut density of each scheme, as a Taylor model. docs/proof.md and docs/schemes.md derive the formulas.

#include <bit>

#include "bounds.hpp"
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

  /// What each end adds to the density. The other coordinates get 0.
  [[nodiscard]] std::vector<Model> terms() const {
    const Family family = table_.source->family;
    if (family == Family::staged) return staged();
    if (family == Family::turns) return turns();
    if (family == Family::ranked) return ranked();
    std::vector<Model> all(k_, zero_);
    for (const std::size_t i : points_.ends) {
      if (family == Family::clocks) all[i] = one_ - points_.powers[i][1];
      if (family == Family::single) all[i] = single(i);
      if (family == Family::descending && cuts(0, i)) all[i] = f(0, i) * descending(i);
      if (family == Family::formula) all[i] = above_term(table_, points_, i);
    }
    return all;
  }

  /// A guess at how much of the density's remainder is due to each variable.
  [[nodiscard]] std::vector<double> shares() const {
    std::vector<double> moved(k_);
    double total = 0;
    for (std::size_t v = 0; v < k_; ++v) {
      const Model& u = points_.powers[v][1];
      const bool is_end = std::binary_search(points_.ends.begin(), points_.ends.end(), v);
      moved[v] = 1e-9 * u[1 + v] / (table_.source->power && is_end ? std::sqrt(std::abs(u[0])) : 1);
      if (table_.source->family == Family::formula || points_.cap) moved[v] += u[1 + v];
      for (std::size_t s = 0; s < cdf_.size(); ++s) {
        moved[v] += std::abs(cdf_[s][v][1 + v]) + (is_end ? std::abs(f(s, v)[1 + v]) / 4 : 0);
        if (points_.rest) moved[v] += slope(s).value * u[1 + v];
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
  [[nodiscard]] std::vector<Model> ranked() const {
    std::vector<Model> spared(k_, one_);  // 1 - C
    std::vector<Model> sums(k_, zero_);
    Model rest_spares = one_;
    for (std::size_t s = 0; s < cdf_.size(); ++s) {
      std::vector<Model> moments;  // The integrals of t^j times the rest's factor.
      if (points_.rest) {
        const Model exponent = *points_.rest * slope(s);
        const Exponentials of_rest(exponent, span_of(exponent, 0), k_);
        for (std::size_t j = 0; j < k_; ++j) moments.push_back(rest_spares * of_rest.moment(j));
        rest_spares = rest_spares * of_rest.decay();
      }
      while (moments.size() < k_) moments.emplace_back(*one_.basis, over(moments.size() + 1));
      add_rank(s, spared, {0, k_}, moments, sums);
      for (std::size_t l = 0; l < k_; ++l) spared[l].add(-1, cdf_[s][l]);
    }
    Model least_spared = one_;  // By the rest. A product of factors 1 - x is at least 1 less the sum of the x.
    for (std::size_t s = 0; s < cdf_.size() && points_.rest; ++s)
      least_spared.add(highest_slope(s) * -1, *points_.rest);
    if (points_.terminals == 0 || !(least_spared[0] > 0)) return sums;
    for (const std::size_t i : points_.ends) {
      Model saved = zero_;
      for (std::size_t s = 0; s < cdf_.size(); ++s) saved.add(last_chance(), f(s, i));
      for (std::size_t l = 0; l < k_; ++l) saved = l == i ? saved : spared[l] * saved;
      sums[i].add(-1, least_spared * saved);
    }
    return sums;
  }

  /// For the ends in a range of coordinates. The moments hold the factors of all coordinates outside it, so that the
  /// ends share them. A factor A - t B turns moment j into A times itself less B times the next.
  void add_rank(std::size_t s, const std::vector<Model>& spared, std::array<std::size_t, 2> range,
                const std::vector<Model>& moments, std::vector<Model>& sums) const {
    const auto [first, last] = range;
    if (first + 1 == last) {
      sums[first].add(1, f(s, first) * moments[0]);
      return;
    }
    const std::size_t middle = (first + last) / 2;
    for (const std::array<std::size_t, 2> half : {std::array{first, middle}, {middle, last}}) {
      const auto is_inside = [&](std::size_t l) { return half[0] <= l && l < half[1]; };
      if (std::none_of(points_.ends.begin(), points_.ends.end(),
                       [&](std::size_t i) { return is_inside(i) && cuts(s, i); }))
        continue;
      std::vector<Model> fewer = moments;
      for (std::size_t l = first; l < last; ++l) {
        if (is_inside(l)) continue;
        for (std::size_t j = 0; j + 1 < fewer.size(); ++j) fewer[j] = spared[l] * fewer[j] - cdf_[s][l] * fewer[j + 1];
        fewer.pop_back();
      }
      add_rank(s, spared, half, fewer, sums);
    }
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
  [[nodiscard]] std::vector<Model> turns() const {
    std::vector<Spares> places(k_);
    std::map<std::pair<std::size_t, std::size_t>, Model> slopes;  // Q' of a place at an end, unless it is 0.
    std::vector<Model> sums(k_, zero_);
    for (std::size_t t = 0; t < cdf_.size(); ++t) {
      const std::size_t place = table_.source->parts[t].place;
      Spares& own = places[place];
      for (const std::size_t i : points_.ends) {
        if (!cuts(t, i) && !slopes.contains({place, i})) continue;
        Model& slope = slopes.try_emplace({place, i}, zero_).first->second;
        const Model fresh = own.empty() ? f(t, i) : f(t, i) * own[i];
        sums[i].add(1, (fresh + cdf_[t][i] * slope) * idle(places, place, i));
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
      if (slopes.contains({k_ - 1, i})) sums[i].add(1, slopes.at({k_ - 1, i}) * idle(places, k_ - 1, i));
    }
    return sums;
  }

  /// The same function, less the multiple of a model of 0 that leaves it flattest.
  [[nodiscard]] Model levelled(const Model& model, const Model& nought) const {
    const auto steepness = [&](double multiple) {
      double sum = 0;
      for (std::size_t l = 1; l <= k_; ++l) sum += std::abs(model[l] - multiple * nought[l]);
      return sum;
    };
    double best = 0;
    for (std::size_t l = 1; l <= k_; ++l)
      best = steepness(model[l] / nought[l]) < steepness(best) ? model[l] / nought[l] : best;
    return model + nought * -best;
  }

  /// At most S, the sum of R over all terminals. R rises within its cell, and the box may stick out of the cell.
  [[nodiscard]] Ball least_sum(std::size_t s) const {
    Near least = points_.rest ? slope(s) * Near(at_least(points_.rest->range(), 0)) : 0;
    for (std::size_t l = 0; l < k_; ++l) {
      Near value = 0;
      for (std::size_t j = entry(s, l).distribution.size(); j-- > 0;)
        value = value * points_.least[l] + entry(s, l).distribution[j];
      least = least + value;
    }
    return 0 < least.ball() ? least.ball() : 0;
  }

  /// Of a function that is at least `floor`. The region may be a small part of its box.
  [[nodiscard]] Span span_of(const Model& x, const Ball& floor) const {
    const auto [low, high] = range_where(x.truncated(*points_.conditions[0].basis), points_.conditions);
    return {std::max({low, floor.below(), 0.0}), high};
  }

  /// The sum over the stages of (S - R) E (h M_0(S) + r M_1(S)). A second enclosure of each term comes from
  /// S M_0(S) <= 1 and S M_1(S) <= M_0(S).
  [[nodiscard]] std::vector<Model> staged() const {
    std::vector<Model> sums(k_, zero_);
    std::vector<Model> earlier(k_, zero_);  // h
    Model untouched = one_;                 // E
    Ball most_untouched = 1;
    for (std::size_t s = 0; s < cdf_.size(); ++s) {
      Model sum = points_.rest ? *points_.rest * slope(s) : zero_;
      for (const Model& cdf : cdf_[s]) sum.add(1, cdf);
      if (!points_.rest) sum = levelled(sum, points_.conditions[0]);
      // A lone stage's density falls as S rises past twice R at the largest end. Otherwise S may be anywhere above.
      if (points_.cap && !(cdf_.size() == 1 && (0 < (sum - cdf_[s][points_.ends[0]] * 2).range()))) {
        const double more = (highest_slope(s).ball() - slope(s).ball()).bound();
        sum.add(near_both(0, more), *points_.rest);
      }
      const Span span = span_of(sum, least_sum(s));
      const auto add = [&](const Model& first, const Model& second, const Ball& most_first) {
        for (const std::size_t i : points_.ends) {
          const Model rate = f(s, i);
          sums[i].add(1, between_zero_and(most_untouched * (earlier[i].range() + rate.range() * most_first),
                                          (sum - cdf_[s][i]) * (earlier[i] * first + rate * second)));
          earlier[i].add(1, rate);
        }
      };
      if (s + 1 == cdf_.size()) {
        const Model inverse = inverse_of(sum, span);
        const Model first = untouched * inverse;
        add(first, first * inverse, 1 / span.least);
        break;
      }
      const Exponentials of_sum(sum, span, 2);
      add(untouched * of_sum.moment(0), untouched * of_sum.moment(1), of_sum.most.m[0].ball());
      most_untouched = most_untouched * of_sum.most.decay.ball();
      untouched =
          between_zero_and(most_untouched, untouched * between_zero_and(of_sum.most.decay.ball(), of_sum.decay()));
    }
    return sums;
  }

  /// A u^(A-1), with Lagrange's remainder.
  [[nodiscard]] Model power_density(const Model& u) const {
    const Ball power(*table_.source->power);
    std::vector<Near> series;
    Ball factor = power;
    const std::size_t top = u.basis->top;
    for (std::size_t m = 1; m <= top + 1; ++m) {
      series.emplace_back(factor * Ball(u.c[0]).map(arb_pow, power - static_cast<double>(m)));
      factor = factor * (power - static_cast<double>(m)) / static_cast<double>(m);
    }
    const Model exact =
        Expansion(u, u.c[0]).of(series, Near(factor * u.range().map(arb_pow, power - static_cast<double>(top + 2))));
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
