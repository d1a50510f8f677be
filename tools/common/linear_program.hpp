#pragma once

#include <ClpSimplex.hpp>
#include <memory>
#include <vector>

#include "base/support/control.hpp"

namespace cutdensity {

/// An empty Clp model that prints nothing and stops when `control`, which must outlive it, says so.
/// No proof rests on its answers.
std::unique_ptr<ClpSimplex> make_linear_program(const Control& control);

/// Rows to add to a model in one go.
class RowBatch {
 public:
  void add_term(std::size_t column, double coefficient);
  void end_row(double lower, double upper);
  void add_to(ClpSimplex& program) const;
  [[nodiscard]] std::size_t size() const { return lower_.size(); }

 private:
  std::vector<CoinBigIndex> starts_ = {0};
  std::vector<int> columns_;
  std::vector<double> coefficients_;
  std::vector<double> lower_;
  std::vector<double> upper_;
};

}  // namespace cutdensity
