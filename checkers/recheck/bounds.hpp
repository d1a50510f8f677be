#pragma once

// Upper bounds of a model, on the part of the cube where some linear models, the conditions, are at least 0.

#include "model.hpp"

namespace recheck {

/// A part of [-1, 1], by its ends.
using Window = std::array<double, 2>;

/// A constant and one parabola for each variable, whose sum is nowhere below a model. By the inequality of the means, a
/// monomial of degree 2 or more is at most the mean of the squares of its factors.
class Parabolas {
 public:
  explicit Parabolas(const Model& model) : model_(model), bend_(model.basis->variables) {
    const Basis& basis = *model.basis;
    const auto is_square = [&](std::size_t i) {
      return i < basis.end[2] && basis.factors[i][0] == basis.factors[i][1];
    };
    for (std::size_t i = basis.end[1]; i < model.c.size(); ++i) {
      const double share = is_square(i) ? 0 : std::abs(model.c[i]) / static_cast<double>(basis.degree(i));
      for (const std::size_t l : basis.factors[i]) bend_[l] += share;
    }
    // The allowance is for the few roundings of each parabola, and of their sum.
    top = model.c[0] + up(model.error + 8 * kRounding * (model.norm() + model.error));
    for (std::size_t l = 0; l < bend_.size(); ++l) {
      bend_[l] = up(bend_[l]) + model[basis.raised[l][1 + l]];
      top += top_of(l, -1, 1);
    }
  }

  /// Cuts sixteenths off the ends of each window, where the sum is below the level.
  void narrow(std::vector<Window>& windows, double level) const {
    constexpr double kStep = 0.125;
    for (std::size_t l = 0; l < windows.size(); ++l) {
      auto& [from, to] = windows[l];
      const double others = top - top_of(l, -1, 1);
      while (from + kStep < to && others + top_of(l, from, from + kStep) < level) from += kStep;
      while (from + kStep < to && others + top_of(l, to - kStep, to) < level) to -= kStep;
    }
  }

  double top = 0;  ///< It is NaN or infinite if the model is no bound.

 private:
  /// One that opens upward is highest at an end, and any other lies below its tangents.
  [[nodiscard]] double top_of(std::size_t l, double from, double to) const {
    const double slope = model_[1 + l];
    const double bend = bend_[l];
    const auto height = [&](double t) { return (slope + bend * t) * t; };
    if (!(bend < 0)) return std::max(height(from), height(to));
    const double summit = std::clamp(slope / bend / -2, from, to);
    const double tangent = slope + 2 * bend * summit;
    return height(summit) + std::max(tangent * (from - summit), tangent * (to - summit));
  }

  const Model& model_;
  std::vector<double> bend_;
};

/// The same function, plus a linear multiple of a linear model that is 0 at every point. Any multiple will do. This one
/// cancels the products of two variables as far as it can, by least squares.
inline Model without_products(const Model& model, const Model& nought) {
  const Basis& basis = *model.basis;
  const std::size_t n = basis.variables;
  std::vector<double> p(n);  // The multiple's slopes.
  for (int sweep = 0; sweep < 3; ++sweep) {
    for (std::size_t l = 0; l < n; ++l) {
      double sum = 0;
      double weight = 0;
      for (std::size_t m = 0; m < n; ++m) {
        if (m == l) continue;
        sum -= nought[1 + m] * (model[basis.raised[l][1 + m]] + p[m] * nought[1 + l]);
        weight += nought[1 + m] * nought[1 + m];
      }
      p[l] = sum / weight;
    }
  }
  Model factor(basis, 0, 0, 0);
  std::copy(p.begin(), p.end(), factor.c.begin() + 1);
  return model + factor * nought;
}

/// Where a model's linear part is highest. It is a guess, by the dual simplex method: no bound rests on its accuracy.
struct Summit {
  Summit(const Model& model, const std::vector<Model>& conditions) : multipliers(conditions.size()) {
    // Each row is a linear function: the conditions, then 1 + t and 1 - t for each variable, and last the model. It is
    // written in terms of the n rows that are 0 at the current vertex, and ends with its value there.
    const std::size_t n = model.basis->variables;
    const std::size_t m = conditions.size();
    const std::size_t goal = m + 2 * n;
    std::vector<double> table((goal + 1) * (n + 1));
    const auto row = [&](std::size_t r) { return &table[r * (n + 1)]; };
    std::vector<std::size_t> tight(n);
    for (std::size_t l = 0; l < n; ++l) {
      const double corner = model[1 + l] > 0 ? 1 : -1;
      const auto enter = [&](std::size_t r, double slope) {
        row(r)[l] = -corner * slope;
        row(r)[n] += corner * slope;
      };
      for (std::size_t r = 0; r < m; ++r) enter(r, conditions[r][1 + l]);
      enter(m + 2 * l, 1);
      enter(m + 2 * l + 1, -1);
      enter(goal, model[1 + l]);
      tight[l] = m + 2 * l + (corner > 0 ? 1 : 0);
    }
    for (std::size_t r = 0; r < goal; ++r) row(r)[n] += r < m ? conditions[r][0] : 1;
    const auto take = [&](std::size_t r, double amount) {
      for (std::size_t l = 0; l < n; ++l) {
        if (tight[l] < m) multipliers[tight[l]] += amount * std::max(0.0, -row(r)[l]);
      }
    };
    for (std::size_t step = 0; step < 4 * n; ++step) {
      std::size_t broken = 0;
      for (std::size_t r = 1; r < goal; ++r) broken = row(r)[n] < row(broken)[n] ? r : broken;
      if (!(row(broken)[n] < -1e-14)) break;
      std::size_t loose = n;
      const auto price = [&](std::size_t l) { return -row(goal)[l] / row(broken)[l]; };
      for (std::size_t l = 0; l < n; ++l) {
        if (row(broken)[l] > 1e-16 && (loose == n || price(l) < price(loose))) loose = l;
      }
      if (loose == n) {  // No point meets the conditions, and these multipliers show it.
        if (broken < m) multipliers[broken] = 1;
        take(broken, 1);
        return;
      }
      const std::vector<double> pivot(row(broken), row(broken + 1));
      for (std::size_t r = 0; r <= goal; ++r) {
        const double factor = row(r)[loose] / pivot[loose];
        for (std::size_t l = 0; l <= n && factor != 0; ++l) row(r)[l] -= factor * pivot[l];
        row(r)[loose] = factor;
      }
      tight[loose] = broken;
    }
    take(goal, 1);
    for (std::size_t l = 0; l < n; ++l) at.push_back(row(m + 2 * l)[n] - 1);
  }

  /// The model plus nonnegative multiples of the conditions, which is no lower where they hold.
  [[nodiscard]] Model raise(Model model, const std::vector<Model>& conditions) const {
    for (std::size_t r = 0; r < conditions.size(); ++r) {
      if (multipliers[r] > 0) model.add(multipliers[r], conditions[r]);
    }
    return model;
  }

  std::vector<double> multipliers;
  std::vector<double> at;  ///< Empty if no point seems to meet the conditions.
};

/// Doubles on both sides of the model's function, where the conditions hold. They may be infinite.
inline std::array<double, 2> range_where(const Model& model, const std::vector<Model>& conditions) {
  const auto top = [&](const Model& x) {
    return std::fmin(HUGE_VAL, Parabolas(Summit(x, conditions).raise(x, conditions)).top);
  };
  return {-top(model * -1), top(model)};
}

}  // namespace recheck
