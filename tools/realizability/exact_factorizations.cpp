#include "tools/realizability/factorizations.hpp"

namespace cutdensity {
namespace {

/// Clears row and column `pivot` from the later ones. The pivot's own row stays, for back substitution.
void eliminate_below(ExactMatrix& matrix, std::size_t pivot, const Control& control) {
  for (std::size_t i = pivot + 1; i < matrix.size(); ++i) {
    control.throw_if_stopped();
    const Exact factor = matrix[pivot][i] / matrix[pivot][pivot];
    for (std::size_t j = i; j < matrix.size() && !factor.is_zero(); ++j) matrix[i][j] -= factor * matrix[pivot][j];
  }
}

/// Fills in the entries before `first`, so that the eliminated rows vanish on the vector.
std::vector<Exact> back_substitute(const ExactMatrix& eliminated, std::vector<Exact> vector, std::size_t first) {
  for (std::size_t i = first; i-- > 0;) {
    if (eliminated[i][i].is_zero()) continue;
    for (std::size_t j = i + 1; j < vector.size(); ++j) vector[i] -= eliminated[i][j] * vector[j];
    vector[i] /= eliminated[i][i];
  }
  return vector;
}

bool keeps_nonnegative(const ExactMatrix& matrix, std::size_t pivot) {
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = i; j < matrix.size() && !matrix[pivot][i].is_zero(); ++j) {
      if (matrix[i][j] * matrix[pivot][pivot] < matrix[pivot][i] * matrix[pivot][j]) return false;
    }
  }
  return true;
}

}  // namespace

void subtract(ExactMatrix& matrix, const RankOneTerm& term) {
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    if (term.vector[i].is_zero()) continue;
    const Exact factor = term.weight * term.vector[i];
    for (std::size_t j = 0; j < matrix.size(); ++j) matrix[i][j] -= factor * term.vector[j];
  }
}

std::optional<std::vector<Exact>> negative_direction(ExactMatrix matrix, const Control& control) {
  for (std::size_t pivot = 0; pivot < matrix.size(); ++pivot) {
    std::vector<Exact> vector(matrix.size());
    vector[pivot] = 1;
    if (matrix[pivot][pivot].sign() < 0) return back_substitute(matrix, vector, pivot);
    if (matrix[pivot][pivot].sign() > 0) {
      eliminate_below(matrix, pivot, control);
      continue;
    }
    for (std::size_t j = pivot + 1; j < matrix.size(); ++j) {  // A zero pivot needs a zero row.
      if (matrix[pivot][j].is_zero()) continue;
      vector[j] = -matrix[pivot][j] / std::max(matrix[j][j], abs(matrix[pivot][j]));
      return back_substitute(matrix, vector, pivot);
    }
  }
  return std::nullopt;
}

ExactMatrix comparison_matrix(ExactMatrix matrix) {
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j < matrix.size(); ++j) {
      if (i != j) matrix[i][j] = -matrix[i][j];
    }
  }
  return matrix;
}

std::optional<Factorization> factor_by_dominance(const ExactMatrix& matrix, const std::vector<Exact>& scale) {
  Factorization terms;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    Exact left = matrix[i][i];
    for (std::size_t j = 0; j < matrix.size(); ++j) {
      if (matrix[i][j].sign() < 0) return std::nullopt;
      if (j == i || matrix[i][j].is_zero()) continue;
      left -= matrix[i][j] * scale[j] / scale[i];
      if (j < i) continue;
      terms.push_back({matrix[i][j] / (scale[i] * scale[j]), std::vector<Exact>(matrix.size())});
      terms.back().vector[i] = scale[j];
      terms.back().vector[j] = scale[i];
    }
    if (left.sign() < 0) return std::nullopt;
    if (left.is_zero()) continue;
    terms.push_back({left, std::vector<Exact>(matrix.size())});
    terms.back().vector[i] = 1;
  }
  return terms;
}

// The scale makes every row of the comparison matrix vanish but the last.
std::optional<std::vector<Exact>> dominance_scale(const ExactMatrix& matrix, const Control& control) {
  ExactMatrix comparison = comparison_matrix(matrix);
  for (std::size_t pivot = 0; pivot + 1 < matrix.size(); ++pivot) {
    if (comparison[pivot][pivot].sign() <= 0) return std::nullopt;
    eliminate_below(comparison, pivot, control);
  }
  std::vector<Exact> scale(matrix.size());
  scale.back() = 1;
  scale = back_substitute(comparison, scale, matrix.size() - 1);
  if (std::any_of(scale.begin(), scale.end(), [](const Exact& x) { return x.sign() <= 0; })) return std::nullopt;
  return scale;
}

std::optional<Factorization> factor_by_elimination(ExactMatrix matrix, const Control& control) {
  Factorization terms;
  for (std::size_t pivot = 0; pivot < matrix.size();) {
    control.throw_if_stopped();
    if (matrix[pivot][pivot].sign() > 0 && keeps_nonnegative(matrix, pivot)) {
      terms.push_back({1 / matrix[pivot][pivot], matrix[pivot]});
      subtract(matrix, terms.back());
      pivot = 0;
    } else {
      ++pivot;
    }
  }
  if (matrix != ExactMatrix(matrix.size(), std::vector<Exact>(matrix.size()))) return std::nullopt;
  return terms;
}

}  // namespace cutdensity
