#pragma once

#include <string>
#include <vector>

#include "base/numeric/exact.hpp"
#include "base/support/control.hpp"

namespace cutdensity {

using ExactMatrix = std::vector<std::vector<Exact>>;

inline constexpr std::size_t kMostValues = 128;

/// weight * v v^T, with weight and v nonnegative.
struct RankOneTerm {
  Exact weight;
  std::vector<Exact> vector;
};

struct Realizability {
  enum class Verdict { realizable, not_realizable, inconclusive };
  enum class Proof {
    none,
    mixture,     ///< The matrix is the sum of `mixture`, whose vectors are distributions.
    few_values,  ///< It is positive semidefinite, and its connected blocks without a mixture have at most four values.
    asymmetric_pair,  ///< Its entries at `pair` and at the mirror place differ.
    square,           ///< `separator` is v v^T.
    triangle_free,    ///< `separator` is D (J - 2A) D, with D >= 0 diagonal and A a graph without triangles.
  };

  Verdict verdict = Verdict::inconclusive;
  Proof proof = Proof::none;
  std::vector<RankOneTerm> mixture;
  std::array<std::size_t, 2> pair = {};
  ExactMatrix separator;  ///< Copositive,
  Exact inner_product;    ///< yet its inner product with the matrix is below 0.
  Exact impossible_k;     ///< No this many variables have the distribution for all pairs.
};

/// Decides whether a joint distribution is a mixture of symmetric product distributions, and checks the certificate
/// in exact arithmetic. Throws InputError unless the matrix is square and nonnegative with sum 1.
Realizability decide_realizability(const ExactMatrix& joint, const Control& control = {});

/// Whether the matrix is not realizable, but a change of about 1e-13 of its entries would remove the obstacle. A guess.
bool misses_by_rounding(const ExactMatrix& joint, const Realizability& result);

}  // namespace cutdensity
