#include "tools/realizability/realizability.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

using Answer = Realizability::Verdict;

ExactMatrix zero_matrix(std::size_t size) { return {size, std::vector<Exact>(size)}; }

void add_square(ExactMatrix& matrix, const Exact& weight, const std::vector<Exact>& v) {
  for (std::size_t i = 0; i < v.size(); ++i) {
    for (std::size_t j = 0; j < v.size() && !v[i].is_zero(); ++j) matrix[i][j] += weight * v[i] * v[j];
  }
}

Exact inner_product(const ExactMatrix& a, const ExactMatrix& b) {
  Exact sum;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a.size(); ++j) sum += a[i][j] * b[i][j];
  }
  return sum;
}

/// Scales the matrix to mass 1, decides it, and checks the certificate afresh.
Realizability decided(ExactMatrix joint) {
  const Exact mass = inner_product(joint, ExactMatrix(joint.size(), std::vector<Exact>(joint.size(), 1)));
  for (auto& row : joint) {
    for (Exact& x : row) x /= mass;
  }
  Realizability result = decide_realizability(joint);
  if (result.proof == Realizability::Proof::mixture) {
    ExactMatrix sum = zero_matrix(joint.size());
    for (const RankOneTerm& term : result.mixture) {
      REQUIRE(std::min(term.weight, *std::min_element(term.vector.begin(), term.vector.end())) >= 0);
      add_square(sum, term.weight, term.vector);
    }
    REQUIRE(sum == joint);
  }
  if (!result.separator.empty()) {
    Exact diagonal;
    for (std::size_t i = 0; i < joint.size(); ++i) diagonal = std::max(diagonal, result.separator[i][i]);
    REQUIRE((result.impossible_k - 1) * inner_product(result.separator, joint) + diagonal < 0);
  }
  return result;
}

std::vector<Exact> random_vector(Random& random, std::size_t size) {
  std::vector<Exact> v(size);
  for (Exact& x : v) x = random.below(5);
  v[random.below(size)] = 1;
  return v;
}

}  // namespace

TEST_CASE("Two values that always differ are not realizable, nor is an asymmetric pair") {
  const Realizability differ = decided({{0, 1}, {1, 0}});
  CHECK(differ.verdict == Answer::not_realizable);
  CHECK(differ.impossible_k == 3);
  CHECK(decided({{1, 2}, {1, 1}}).proof == Realizability::Proof::asymmetric_pair);
}

TEST_CASE("The Horn matrix separates the positive semidefinite 5-cycle") {
  ExactMatrix cycle = zero_matrix(5);
  for (std::size_t i = 0; i < 5; ++i) {
    cycle[i][i] = Exact(1, 11);
    cycle[i][(i + 1) % 5] = cycle[(i + 1) % 5][i] = Exact(3, 55);
  }
  const Realizability result = decided(cycle);
  CHECK(result.verdict == Answer::not_realizable);
  CHECK(result.separator.at(0) == std::vector<Exact>{1, -1, 1, 1, -1});
}

TEST_CASE("Product distributions and diagonally dominant matrices are realizable at every size") {
  Random random(19);
  for (const std::size_t size : {1, 2, 5, 9, 30}) {
    ExactMatrix product = zero_matrix(size);
    add_square(product, 1, random_vector(random, size));
    CHECK(decided(product).mixture.size() == 1);
    ExactMatrix dominant = zero_matrix(size);
    for (std::size_t pair = 0; pair < 4 * size; ++pair) {
      std::vector<Exact> v(size);
      v[random.below(size)] = v[random.below(size)] = 1;
      add_square(dominant, 1 + random.below(4), v);
    }
    CHECK(decided(dominant).proof == Realizability::Proof::mixture);
  }
}

TEST_CASE("Sums of a few squares of short vectors, which lie on the boundary, are factored") {
  Random random(29);
  for (std::size_t trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    const std::size_t size = 5 + trial % 4;
    ExactMatrix matrix = zero_matrix(size);
    for (std::size_t term = 0; term < size - 2 + trial % 5; ++term) {
      std::vector<Exact> v(size);
      for (Exact& x : v) x = random.below(3) == 0 ? 0 : random.below(5);
      add_square(matrix, 1, v);
    }
    CHECK(decided(matrix).verdict == Answer::realizable);
  }
}

TEST_CASE("A mixture is never rejected, and up to four values always get an answer") {
  Random random(20);
  for (std::size_t trial = 0; trial < 48; ++trial) {
    CAPTURE(trial);
    const std::size_t size = 2 + trial % 4;
    ExactMatrix matrix = zero_matrix(size);
    for (std::size_t term = 0; term <= trial % 7; ++term) add_square(matrix, 1, random_vector(random, size));
    REQUIRE(decided(matrix).verdict != Answer::not_realizable);
    matrix[0][1] = matrix[1][0] = random.below(30);
    if (size <= 4) REQUIRE(decided(matrix).verdict != Answer::inconclusive);
  }
}

}  // namespace cutdensity
