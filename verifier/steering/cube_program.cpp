#include "verifier/steering/cube_program.hpp"

namespace cutdensity {
namespace {

/// A nonnegative unknown: the slack of a condition, or a variable's distance from one of its two faces.
struct Unknown {
  std::size_t index;
  double face;  ///< 1 or -1; 0 for a slack.
};

/// Each basic unknown as an affine function of the nonbasic ones, which are at 0.
class Dictionary {
 public:
  Dictionary(const PerVariable& objective, std::size_t variables, const Conditions& conditions)
      : columns_(variables), count_(conditions.count) {
    for (std::size_t l = 0; l < columns_; ++l) {
      nonbasic_[l] = {l, objective[l] >= 0 ? 1.0 : -1.0};
      cost_[l] = std::abs(objective[l]);
    }
    for (std::size_t r = 0; r < count_; ++r) {
      const Affine& row = conditions.rows[r];
      double norm = kUnderflow;
      for (std::size_t l = 0; l < columns_; ++l) norm += std::abs(row.slope[l]);
      scale_[r] = 1 / norm;
      basic_[r] = {r, 0};
      rows_[r].constant = row.constant * scale_[r];
      for (std::size_t l = 0; l < columns_; ++l) {
        rows_[r].slope[l] = -row.slope[l] * nonbasic_[l].face * scale_[r];
        rows_[r].constant -= rows_[r].slope[l];
      }
    }
  }

  CubeSolution solve() {
    CubeSolution solution;
    for (std::size_t steps = 0;; ++steps) {
      const std::size_t r = most_violated();
      if (r == count_) break;
      const std::size_t j = entering(rows_[r]);
      if (j == columns_ || steps == 4 * kMaxVariables) {
        solution.feasible = false;
        if (j == columns_) follow_ray(r, solution);
        break;
      }
      pivot(r, j);
    }
    for (std::size_t j = 0; j < columns_; ++j) {
      const Unknown& y = nonbasic_[j];
      if (y.face != 0) solution.point[y.index] = y.face;
      if (y.face == 0 && cost_[j] > 0) solution.multipliers[y.index] = cost_[j] * scale_[y.index];
    }
    for (std::size_t r = 0; r < count_; ++r) {
      if (basic_[r].face != 0) solution.point[basic_[r].index] = basic_[r].face * (1 - rows_[r].constant);
    }
    return solution;
  }

 private:
  std::size_t most_violated() {
    std::size_t worst = count_;
    double violation = 1e-13;
    for (std::size_t r = 0; r < count_; ++r) {
      Affine& row = rows_[r];
      if (basic_[r].face != 0 && row.constant > 2) {  // Measure it from the other face.
        basic_[r].face = -basic_[r].face;
        row.constant = 2 - row.constant;
        for (double& slope : row.slope) slope = -slope;
      }
      if (-row.constant > violation) {
        violation = -row.constant;
        worst = r;
      }
    }
    return worst;
  }

  [[nodiscard]] std::size_t entering(const Affine& row) const {
    std::size_t best = columns_;
    for (std::size_t j = 0; j < columns_; ++j) {
      if (row.slope[j] > 1e-14 && (best == columns_ || cost_[j] * row.slope[best] < cost_[best] * row.slope[j]))
        best = j;
    }
    return best;
  }

  void follow_ray(std::size_t r, CubeSolution& solution) {
    const double length = 1e6 / -rows_[r].constant;
    for (std::size_t j = 0; j < columns_; ++j) cost_[j] -= length * rows_[r].slope[j];
    if (basic_[r].face == 0) solution.multipliers[basic_[r].index] = length * scale_[basic_[r].index];
  }

  void pivot(std::size_t r, std::size_t j) {
    Affine& row = rows_[r];
    const double inverse = 1 / row.slope[j];
    row.constant *= -inverse;
    for (double& slope : row.slope) slope *= -inverse;
    row.slope[j] = inverse;
    const auto substitute = [&](PerVariable& slopes) {
      const double factor = slopes[j];
      slopes[j] = 0;
      for (std::size_t l = 0; l < kMaxVariables; ++l) slopes[l] += factor * row.slope[l];
      return factor;
    };
    for (std::size_t other = 0; other < count_; ++other) {
      if (other != r) rows_[other].constant += substitute(rows_[other].slope) * row.constant;
    }
    substitute(cost_);
    std::swap(basic_[r], nonbasic_[j]);
  }

  std::size_t columns_;
  std::size_t count_;
  PerVariable cost_ = {};
  std::array<Affine, Conditions::kMost> rows_;
  std::array<double, Conditions::kMost> scale_ = {};
  std::array<Unknown, Conditions::kMost> basic_ = {};
  std::array<Unknown, kMaxVariables> nonbasic_ = {};
};

}  // namespace

CubeSolution solve_on_cube(const PerVariable& objective, std::size_t variables, const Conditions& conditions) {
  if (conditions.count > 0) return Dictionary(objective, variables, conditions).solve();
  CubeSolution corner;
  for (std::size_t l = 0; l < variables; ++l) corner.point[l] = objective[l] >= 0 ? 1 : -1;
  return corner;
}

}  // namespace cutdensity
