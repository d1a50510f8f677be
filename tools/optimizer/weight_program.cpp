#include "tools/optimizer/weight_program.hpp"

#include <numeric>

#include "tools/common/linear_program.hpp"
#include "tools/optimizer/evaluator.hpp"

namespace cutdensity::search {

// It is solved as a matrix game: maximize the sum of x >= 0 with every probe's density at most 1.
// The optimum is then 1 over the least maximum, and x is the weights, scaled.
WeightProgram::WeightProgram(const Space& space, const Design& design, const Control& control)
    : space_(space), control_(control), program_(make_linear_program(control)) {
  for (std::size_t index = 0; index < design.size(); ++index) {
    const bool split = probe_family(design[index].kind.type).is_linear;
    for (std::size_t atom = 0; atom < (split ? space.shape(design[index]).atoms : 1); ++atom) {
      columns_.push_back(design[index]);
      owner_.push_back(index);
      program_->addColumn(0, nullptr, nullptr, 0, 10, -1);
      if (!split) continue;
      std::vector<double> shares(space.shape(design[index]).atoms);
      shares[atom] = 1;
      space.set_shares(columns_.back(), shares.data());
    }
  }
  program_->scaling(0);
  program_->setPrimalTolerance(1e-9);
  program_->setDualTolerance(1e-9);
}

WeightProgram::~WeightProgram() = default;

void WeightProgram::add(std::span<const Probe> probes) {
  const std::vector<double> matrix = Evaluator(space_, columns_, control_).matrix(probes);
  RowBatch rows;
  for (std::size_t p = 0; p < probes.size(); ++p) {
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (matrix[j * probes.size() + p] > 1e-12) rows.add_term(j, matrix[j * probes.size() + p]);
    }
    rows.end_row(-COIN_DBL_MAX, 1);
  }
  rows.add_to(*program_);
}

std::optional<double> WeightProgram::solve() {
  program_->dual();
  if (!program_->isProvenOptimal()) return std::nullopt;
  return -1 / program_->objectiveValue();
}

Design WeightProgram::design() const {
  Design design;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column column = columns_[j];
    column.weight = std::max(0.0, program_->primalColumnSolution()[j]);
    if (owner_[j] == design.size()) {
      design.push_back(std::move(column));
    } else {
      absorb(design.back(), column);
    }
  }
  normalize(design);
  return design;
}

}  // namespace cutdensity::search
