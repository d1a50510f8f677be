#include "verifier/grid/grid_method.hpp"

#include "verifier/grid/cut_cells.hpp"

namespace cutdensity {
namespace {

/// The columns of row i: u1 <= u2, within the case.
struct Columns {
  std::size_t begin;
  std::size_t end;

  Columns(const GridTables& tables, std::size_t i)
      : begin(std::max(i, tables.second.begin)),
        end(std::max(begin, std::min(tables.second.end, tables.sum.end - std::min(i, tables.sum.end)))) {}
};

struct BlockResult {
  double maximum = -kInfinity;
  std::size_t row = 0;
  std::int64_t points = 0;
};

BlockResult sweep_block(const GridTables& tables, std::size_t first_row, SweepKernel kernel) {
  const double* second = tables.second.table.data();
  const double* sum = tables.sum.table.data();
  std::array<double, kSweepRows> maxima{};
  maxima.fill(-kInfinity);
  // The kernel takes the columns that all rows start with. Past a row's end the tables hold minus infinity.
  const std::size_t shared = std::max(first_row + kSweepRows, tables.second.begin);
  const std::size_t longest = Columns(tables, first_row).end;
  if (shared < longest) kernel(second + shared, sum + first_row + shared, longest - shared, maxima.data());

  BlockResult result;
  for (std::size_t i = first_row; i < std::min(first_row + kSweepRows, tables.first.end); ++i) {
    const Columns columns(tables, i);
    if (columns.begin == columns.end) continue;
    double best = maxima[i - first_row];
    for (std::size_t j = columns.begin; j < std::min(shared, columns.end); ++j)
      best = std::max(best, second[j] + sum[i + j]);
    // Rounding is monotone, so stepping up the largest rounded sum covers every exact sum.
    const double bound = step_up(step_up(best) + tables.first.table[i]);
    if (bound > result.maximum) result = {bound, i, result.points};
    result.points += static_cast<std::int64_t>(columns.end - columns.begin);
  }
  return result;
}

std::size_t best_column(const GridTables& tables, std::size_t i) {
  const Columns columns(tables, i);
  const auto height = [&](std::size_t j) { return tables.second.table[j] + tables.sum.table[i + j]; };
  std::size_t best = columns.begin;
  for (std::size_t j = columns.begin; j < columns.end; ++j) {
    if (height(j) > height(best)) best = j;
  }
  return best;
}

/// The d of the discretization lemma. A stretch with no grid point inside it has only cut cells.
double whole_cell_curvature(const GridTables& tables) {
  double worst = 0;
  for (const GridTerm* term : {&tables.first, &tables.second}) {
    for (const Stretch& stretch : term->stretches) {
      if (std::floor(stretch.from * tables.size) + 1 < stretch.to * tables.size)
        worst = std::max(worst, stretch.curvature);
    }
  }
  const double sum = tables.sum.stretches[0].curvature;
  return worst == 0 || sum == 0 ? worst + sum : step_up(worst + sum);
}

class GridRun {
 public:
  GridRun(const Workplace& workplace, Terminals terminals, int bits)
      : control_(workplace.control),
        steering_(workplace.steering),
        paper_(as_paper_mixture(workplace.mixture, control_)),
        witnesses_(workplace.mixture, terminals),
        kernel_(sweep_kernel(workplace.vector_path)) {
    report_.bits = bits;
    paper_.terminals = terminals;
  }

  Findings run() {
    double upper = 0;
    for (const CaseBound& formula : occurring_cases(paper_)) {
      const double bound = bound_case(formula);
      upper = larger_bound(upper, bound);
      findings_.parts.push_back({formula.name, finite_bound(bound)});
      if (!tables_.finite)
        findings_.notes.push_back(formula.name + " overflows floating point, so the grid bounds nothing.");
    }
    findings_.witness = witnesses_.best();
    findings_.upper = finite_bound(upper);
    if (findings_.upper) findings_.grid = report_;
    return findings_;
  }

 private:
  /// Infinite if the work was stopped.
  double bound_case(const CaseBound& formula) {
    if (findings_.stopped) return kInfinity;
    try {
      tabulate(formula, paper_, report_.bits, control_, tables_);
      if (!tables_.finite) return kInfinity;
      const Peak boundary = bound_cut_cells(formula);
      offer_witness(formula, boundary);
      Peak inside = sweep(formula);
      const double curvature = whole_cell_curvature(tables_);
      const double error = std::max(curvature / (4 * tables_.size * tables_.size), curvature > 0 ? kUnderflow : 0);
      report_.curvature = std::max(report_.curvature, curvature);
      report_.error = std::max(report_.error, error);
      if (inside.value == -kInfinity) return boundary.value;  // No grid point lies in this case.
      offer_witness(formula, inside);
      return larger_bound(boundary.value, step_up(inside.value + error));
    } catch (const Interrupted&) {
      findings_.stopped = true;
      return kInfinity;
    }
  }

  Peak sweep(const CaseBound& formula) {
    const std::size_t blocks = (tables_.first.end - tables_.first.begin + kSweepRows - 1) / kSweepRows;
    std::vector<BlockResult> results(blocks);
    parallel_for(blocks, control_, [&](std::size_t block, std::size_t worker) {
      control_.throw_if_stopped();
      if (worker == 0)
        control_.report(formula.name + ": " + std::to_string(100 * block / blocks) + "% of the rows swept");
      results[block] = sweep_block(tables_, tables_.first.begin + block * kSweepRows, kernel_);
    });
    BlockResult best;
    for (const BlockResult& result : results) {
      if (result.maximum > best.maximum) best = result;
      if (!formula.position.other_large)
        report_.points += result.points;  // Cases II and IV revisit points of I and III.
    }
    if (best.maximum == -kInfinity) return {};
    const std::size_t column = best_column(tables_, best.row);
    if (best.maximum > report_.maximum) {
      report_.maximum = best.maximum;
      report_.at = {static_cast<std::int64_t>(best.row), static_cast<std::int64_t>(column)};
    }
    const double u1 = static_cast<double>(best.row) / tables_.size;
    const double u2 = static_cast<double>(column) / tables_.size;
    return {best.maximum, u1, u2, {piece_of(u1), piece_of(u2)}};
  }

  Peak bound_cut_cells(const CaseBound& formula) {
    std::vector<Peak> peaks(paper_.phi.size());
    parallel_for(peaks.size(), control_, [&](std::size_t second, std::size_t worker) {
      if (worker == 0)
        control_.report(formula.name + ": cut cells of piece " + std::to_string(second + 1) + " of " +
                        std::to_string(peaks.size()));
      for (std::size_t first = 0; first <= second; ++first) {
        control_.throw_if_stopped();
        if (has_inside({first, second}, formula, paper_)) peaks[second].offer(bound_boundary(tables_, {first, second}));
      }
    });
    Peak best;
    for (const Peak& peak : peaks) best.offer(peak);
    return best;
  }

  [[nodiscard]] std::size_t piece_of(double u) const {
    const Exact place = Exact::from_double(u);
    const auto found = std::partition_point(paper_.phi.begin(), paper_.phi.end(),
                                            [&](const Piece& piece) { return piece.to < place; });
    return static_cast<std::size_t>(found - paper_.phi.begin());
  }

  void offer_witness(const CaseBound& formula, const Peak& peak) {
    constexpr int kDigits = 12;
    if (witnesses_.best() && witnesses_.best()->density.interval().lower() >= peak.value) return;
    const PlanePoint at = {Exact::from_double(peak.u1), Exact::from_double(peak.u2)};
    seek_witness_in(peak.patch, formula, paper_, at, kDigits, steering_, witnesses_);
  }

  const Control& control_;
  const Steering& steering_;
  PaperMixture paper_;
  Witnesses witnesses_;
  SweepKernel kernel_;
  GridTables tables_;
  GridReport report_;
  Findings findings_;
};

}  // namespace

Findings run_grid_method(const Workplace& workplace, Terminals terminals, int bits) {
  return GridRun(workplace, terminals, bits).run();
}

}  // namespace cutdensity
