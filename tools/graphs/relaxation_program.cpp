#include "tools/common/linear_program.hpp"
#include "tools/graphs/relaxation.hpp"

namespace cutdensity {
namespace {

/// The dual of the relaxation: maximize the sum of each vertex's level, with no charge below its vertex's level.
/// It has a row for each vertex and label where the relaxation itself has one for each edge and label.
void load_dual(const Relaxation& relaxation, ClpSimplex& program) {
  const std::size_t k = relaxation.k;
  std::vector<CoinBigIndex> starts = {0};
  std::vector<int> rows;
  std::vector<double> entries;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> cost;
  const auto end_column = [&](double least, double most, double price) {
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    lower.push_back(least);
    upper.push_back(most);
    cost.push_back(price);
  };
  for (const Relaxation::Link& link : relaxation.links) {
    for (std::size_t i = 0; i < k; ++i) {
      rows.insert(rows.end(), {static_cast<int>(link.from * k + i), static_cast<int>(link.to * k + i)});
      entries.insert(entries.end(), {-1, 1});
      end_column(0, link.weight, 0);
    }
  }
  for (std::size_t row = 0; row < relaxation.base.size(); ++row) {
    rows.push_back(static_cast<int>(row));
    entries.push_back(1);
    if ((row + 1) % k == 0) end_column(-COIN_DBL_MAX, COIN_DBL_MAX, -1);
  }
  program.loadProblem(static_cast<int>(cost.size()), static_cast<int>(relaxation.base.size()), starts.data(),
                      rows.data(), entries.data(), lower.data(), upper.data(), cost.data(), nullptr,
                      relaxation.base.data());
}

}  // namespace

// From a near-optimal start, the primal simplex method's values pass only has to walk to a vertex.
void solve_on_clp(Relaxation& relaxation, const Control& control) {
  if (relaxation.free_vertices == 0 || control.should_stop()) return;
  control.report("relaxation: simplex method");
  const auto program = make_linear_program(control);
  load_dual(relaxation, *program);
  program->scaling(0);
  program->setPerturbation(50);
  program->createStatus();
  std::vector<double> start = relaxation.flows;
  const std::vector<double> charges = relaxation.charges(relaxation.flows);
  for (std::size_t at = 0; at < charges.size(); at += relaxation.k)
    start.push_back(*std::min_element(&charges[at], &charges[at] + relaxation.k));
  program->setColSolution(start.data());
  program->primal(1);

  const std::vector<double> flows(program->primalColumnSolution(),
                                  program->primalColumnSolution() + relaxation.flows.size());
  if (!program->isProvenOptimal()) return;
  relaxation.flows = flows;
  for (std::size_t row = 0; row < relaxation.x.size(); ++row) relaxation.x[row] = -program->dualRowSolution()[row];
}

}  // namespace cutdensity
