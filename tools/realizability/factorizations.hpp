#pragma once

#include <array>
#include <optional>

#include "tools/realizability/realizability.hpp"

namespace cutdensity {

// These search for certificates about a symmetric nonnegative matrix. The caller checks what they return.

using Factorization = std::vector<RankOneTerm>;

/// A vector v with v^T M v < 0, or nothing if the symmetric matrix is positive semidefinite. Exact.
std::optional<std::vector<Exact>> negative_direction(ExactMatrix matrix, const Control& control);

/// The matrix with the signs off its diagonal reversed.
ExactMatrix comparison_matrix(ExactMatrix matrix);

/// One term for each edge and each vertex, if the rows are diagonally dominant once scaled by `scale` > 0.
std::optional<Factorization> factor_by_dominance(const ExactMatrix& matrix, const std::vector<Exact>& scale);

/// The scale that makes a connected matrix diagonally dominant, if there is one.
std::optional<std::vector<Exact>> dominance_scale(const ExactMatrix& matrix, const Control& control);

/// Cholesky's method, with pivots that keep all entries nonnegative. It always succeeds up to rank 2.
std::optional<Factorization> factor_by_elimination(ExactMatrix matrix, const Control& control);

/// Fits most of the matrix numerically, leaving a diagonally dominant rest. For the inside of the cone.
std::optional<Factorization> factor_by_fitting(const ExactMatrix& matrix, const Control& control);

/// Directions of the vectors in a few numerical factorizations, each with the largest entry 1.
std::vector<std::vector<double>> fitted_directions(const ExactMatrix& matrix, const Control& control);

/// Weighs short rational vectors by a linear program, and then exactly. For the boundary of the cone, where nothing can
/// be left to a rest. Needs a positive semidefinite matrix.
std::optional<Factorization> factor_by_short_vectors(const ExactMatrix& matrix, const Control& control);

/// A scaled 5-cycle whose Horn matrix separates: its vertices in order, and their scales.
struct ScaledCycle {
  std::array<std::size_t, 5> vertices;
  std::array<Exact, 5> scales;
};
std::optional<ScaledCycle> find_horn_cycle(const ExactMatrix& matrix, const Control& control);

/// Subtracts a term, touching only the entries where its vector is not 0.
void subtract(ExactMatrix& matrix, const RankOneTerm& term);

}  // namespace cutdensity
