// The linear programs of one case. They share their rows, so each starts from the last one's optimum.
#pragma once

#include "verifier/counting/counting_case.hpp"

namespace cutdensity {

/// A dense simplex method. Its unknowns are the ends' distances from their lower bounds, and a weight at each end of
/// each bin.
class CaseProgram {
 public:
  CaseProgram(const Case& within, Terminals terminals);

  /// If the rows have no solution, multiples of them that show it.
  [[nodiscard]] const std::optional<std::vector<double>>& refutation() const { return refutation_; }
  /// Maximizes a form, and returns the rows' multipliers.
  /// A weight with no limit gets a margin on its cost, where it has one or everywhere, so that rounding cannot make
  /// the bound infinite.
  enum class Margins { on_costs, on_all };
  std::vector<double> maximize(const Form& form, Margins margins = Margins::on_costs);
  /// The last optimum, as values of the variables. The first is 1, so that a form's value is an inner product.
  [[nodiscard]] std::vector<double> solution() const;
  /// Whether the row had a multiplier in any optimum so far.
  [[nodiscard]] bool was_used(std::size_t row) const { return row >= used_.size() || used_[row]; }

 private:
  /// In terms of the unknowns, with the constant last.
  void convert(const Form& form, double* out) const;
  double* row(std::size_t i) { return &table_[i * (columns_ + 1)]; }
  void pivot(std::size_t leaving, std::size_t entering);
  void find_feasible();
  [[nodiscard]] std::vector<double> multipliers_in(const double* line) const;

  std::size_t columns_;
  std::size_t rows_;  ///< The case's, and then the ends' upper bounds. The objective follows them.
  std::array<Interval, 2> ends_;
  std::vector<double> place_;         ///< Of each weight,
  std::vector<double> unit_;          ///< and the count that it stands for.
  std::vector<std::size_t> endless_;  ///< The weights at 0, for any number of terminals.
  std::vector<double> scale_;         ///< Of each row.
  std::vector<double> table_;         ///< Each basic unknown or slack, as an affine function of the others.
  std::vector<std::size_t> basic_;    ///< Slacks are numbered after the unknowns.
  std::vector<std::size_t> free_;
  std::vector<double> costs_;
  std::vector<bool> used_;
  std::optional<std::vector<double>> refutation_;
};

}  // namespace cutdensity
