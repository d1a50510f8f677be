// A term of a factorization lies in the matrix's range, and is 0 at one of i and j wherever entry (i, j) is. Many short
// vectors of that kind are tried at once.

#include <numeric>

#include "tools/common/linear_program.hpp"
#include "tools/realizability/factorizations.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostRows = 20;
constexpr std::size_t kMostVisits = 1'500'000;

using Whole = std::vector<std::int64_t>;

/// Brings the rows to reduced echelon form in their first columns, and returns the pivots' columns.
std::vector<std::size_t> reduce_rows(ExactMatrix& rows, std::size_t columns, const Control& control) {
  std::vector<std::size_t> pivots;
  for (std::size_t column = 0; column < columns; ++column) {
    control.throw_if_stopped();
    const auto top = rows.begin() + std::ssize(pivots);
    const auto found = std::find_if(top, rows.end(), [column](const auto& row) { return !row[column].is_zero(); });
    if (found == rows.end()) continue;
    std::iter_swap(top, found);
    const Exact pivot = (*top)[column];
    for (Exact& x : *top) x /= pivot;
    for (std::vector<Exact>& row : rows) {
      const Exact factor = row[column];
      for (std::size_t j = column; j < row.size() && &row != &*top && !factor.is_zero(); ++j)
        row[j] -= factor * (*top)[j];
    }
    pivots.push_back(column);
  }
  return pivots;
}

/// Vectors of the range, each given by whole numbers at the pivots of some order of the values.
class Candidates {
 public:
  Candidates(const ExactMatrix& matrix, const Control& control) : matrix_(matrix), control_(control) {}

  /// Later vectors are given at the earliest values of this order that determine them.
  void use_order(const std::vector<std::size_t>& order) {
    ExactMatrix rows(matrix_.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (const std::size_t j : order) rows[i].push_back(matrix_[i][j]);
    }
    pivots_ = reduce_rows(rows, order.size(), control_);
    ExactMatrix& basis = bases_.emplace_back(pivots_.size(), std::vector<Exact>(order.size()));
    real_basis_.assign(pivots_.size(), std::vector<double>(order.size()));
    for (std::size_t r = 0; r < pivots_.size(); ++r) {
      pivots_[r] = order[pivots_[r]];
      for (std::size_t j = 0; j < order.size(); ++j)
        real_basis_[r][order[j]] = (basis[r][order[j]] = rows[r][j]).approximate();
    }
  }

  /// All vectors up to the largest bound that the budget allows.
  void add_short_ones(std::size_t budget) {
    Whole z;
    for (std::int64_t bound = 1; bound <= 60 && budget > 0; ++bound) extend(z, bound, budget);
  }

  void add_near(const std::vector<double>& direction) {
    for (std::int64_t scale = 1; scale <= 100'000; scale += scale < 60 ? 1 : 3 * scale) {
      Whole z;
      for (const std::size_t pivot : pivots_) z.push_back(std::llround(direction[pivot] * static_cast<double>(scale)));
      add(z);
    }
  }

  [[nodiscard]] bool has_full_rank() const { return pivots_.size() == matrix_.size(); }

  [[nodiscard]] std::vector<Exact> exactly(std::size_t index) const {
    std::vector<Exact> vector(matrix_.size());
    const auto& [basis, z] = sources_[index];
    for (std::size_t r = 0; r < z.size(); ++r) {
      for (std::size_t i = 0; i < vector.size(); ++i) vector[i] += z[r] * bases_[basis][r][i];
    }
    return vector;
  }

  std::vector<std::vector<double>> vectors;  ///< Of length 1.

 private:
  void extend(Whole& z, std::int64_t bound, std::size_t& budget) {
    if (budget == 0) return;
    --budget;
    if (z.size() == pivots_.size()) {
      if (*std::max_element(z.begin(), z.end()) == bound) add(z);
      return;
    }
    bool may_be_positive = true;
    for (std::size_t r = 0; r < z.size(); ++r)
      may_be_positive = may_be_positive && (z[r] == 0 || !matrix_[pivots_[r]][pivots_[z.size()]].is_zero());
    for (z.push_back(0); z.back() <= (may_be_positive ? bound : 0); ++z.back()) extend(z, bound, budget);
    z.pop_back();
  }

  void add(const Whole& z) {
    if (std::accumulate(z.begin(), z.end(), std::int64_t{0}, std::gcd<std::int64_t, std::int64_t>) != 1) return;
    std::vector<double> v(matrix_.size());
    for (std::size_t r = 0; r < z.size(); ++r) {
      for (std::size_t i = 0; i < v.size(); ++i) v[i] += static_cast<double>(z[r]) * real_basis_[r][i];
    }
    const double length = std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0));
    for (std::size_t i = 0; i < v.size(); ++i) {
      v[i] = std::abs(v[i]) < 1e-12 * length ? 0 : v[i] / length;
      for (std::size_t j = 0; j <= i; ++j) {
        if (!(v[i] >= 0) || (v[i] * v[j] > 0 && matrix_[i][j].is_zero())) return;
      }
    }
    vectors.push_back(std::move(v));
    sources_.emplace_back(bases_.size() - 1, z);
  }

  const ExactMatrix& matrix_;
  const Control& control_;
  std::vector<ExactMatrix> bases_;
  std::vector<std::size_t> pivots_;
  std::vector<std::vector<double>> real_basis_;
  std::vector<std::pair<std::size_t, Whole>> sources_;
};

/// The candidates that a linear program needs to match the matrix, by column generation. Empty if it cannot.
std::vector<std::size_t> matching_vectors(const ExactMatrix& matrix, const std::vector<std::vector<double>>& vectors,
                                          const Control& control) {
  std::vector<std::pair<std::size_t, std::size_t>> cells;
  const auto program = make_linear_program(control);
  program->setPrimalTolerance(1e-10);
  program->setDualTolerance(1e-10);
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double entry = 100 * matrix[i][j].approximate();
      const int row = static_cast<int>(cells.size());
      cells.emplace_back(i, j);
      program->addRow(0, nullptr, nullptr, entry, entry);
      for (const double sign : {-1.0, 1.0}) program->addColumn(1, &row, &sign, 0, COIN_DBL_MAX, 1);
    }
  }
  std::vector<int> rows(cells.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<std::size_t> added;
  for (int round = 0; round < 400; ++round) {
    program->primal();
    control.throw_if_stopped();
    if (!program->isProvenOptimal()) return {};
    if (program->objectiveValue() < 1e-9) break;
    std::vector<std::pair<double, std::size_t>> gains;
    const double* duals = program->dualRowSolution();
    for (std::size_t index = 0; index < vectors.size(); ++index) {
      double gain = 0;
      for (std::size_t c = 0; c < cells.size(); ++c)
        gain += duals[c] * vectors[index][cells[c].first] * vectors[index][cells[c].second];
      if (gain > 1e-9) gains.emplace_back(-gain, index);
    }
    if (gains.empty()) return {};
    std::sort(gains.begin(), gains.end());
    // The best few, and then ever fewer of the others, which are less alike.
    for (std::size_t rank = 0; rank < gains.size(); rank += 1 + rank / 4) {
      const std::vector<double>& v = vectors[added.emplace_back(gains[rank].second)];
      std::vector<double> column(cells.size());
      std::transform(cells.begin(), cells.end(), column.begin(),
                     [&v](const auto& cell) { return v[cell.first] * v[cell.second]; });
      program->addColumn(static_cast<int>(rows.size()), rows.data(), column.data());
    }
  }
  const double* weights = program->primalColumnSolution() + 2 * cells.size();
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < added.size(); ++i) {
    if (weights[i] > 1e-9) used.push_back(added[i]);
  }
  return used;
}

std::optional<Factorization> with_exact_weights(const ExactMatrix& matrix, const Candidates& candidates,
                                                const Control& control) {
  Factorization terms;
  for (const std::size_t index : matching_vectors(matrix, candidates.vectors, control))
    terms.push_back({0, candidates.exactly(index)});
  ExactMatrix equations;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      equations.emplace_back();
      for (const RankOneTerm& term : terms) equations.back().push_back(term.vector[i] * term.vector[j]);
      equations.back().push_back(matrix[i][j]);
    }
  }
  const std::vector<std::size_t> pivots = reduce_rows(equations, terms.size(), control);
  for (std::size_t r = 0; r < equations.size(); ++r) {
    if (r < pivots.size() ? equations[r].back().sign() < 0 : !equations[r].back().is_zero()) return std::nullopt;
    if (r < pivots.size()) terms[pivots[r]].weight = equations[r].back();
  }
  std::erase_if(terms, [](const RankOneTerm& term) { return term.weight.is_zero(); });
  for (const RankOneTerm& term : terms) {
    if (std::any_of(term.vector.begin(), term.vector.end(), [](const Exact& x) { return x.sign() < 0; }))
      return std::nullopt;
  }
  return terms;
}

}  // namespace

std::optional<Factorization> factor_by_short_vectors(const ExactMatrix& matrix, const Control& control) {
  if (matrix.size() > kMostRows) return std::nullopt;
  std::vector<std::size_t> order(matrix.size());
  std::iota(order.begin(), order.end(), 0);
  Candidates candidates(matrix, control);
  candidates.use_order(order);
  candidates.add_short_ones(kMostVisits / 100);
  if (auto terms = with_exact_weights(matrix, candidates, control)) return terms;

  candidates.add_short_ones(kMostVisits / matrix.size());
  for (const std::vector<double>& direction : fitted_directions(matrix, control)) {
    // A vector is rounded at its smallest entries, so that its zeros stay zeros.
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return direction[a] < direction[b]; });
    if (!candidates.has_full_rank()) candidates.use_order(order);
    candidates.add_near(direction);
  }
  return with_exact_weights(matrix, candidates, control);
}

}  // namespace cutdensity
