#include "tools/realizability/realizability.hpp"

#include <numeric>

#include "base/support/errors.hpp"
#include "tools/realizability/factorizations.hpp"

namespace cutdensity {
namespace {

using Proof = Realizability::Proof;
using Indices = std::vector<std::size_t>;
using Adjacency = std::vector<std::vector<bool>>;

Exact sum_of_entries(const std::vector<Exact>& row) { return std::accumulate(row.begin(), row.end(), Exact()); }

void require_distribution(const ExactMatrix& joint) {
  if (joint.empty() || joint.size() > kMostValues) throw InputError("the matrix must have from 1 to 128 rows");
  Exact total;
  for (const std::vector<Exact>& row : joint) {
    if (row.size() != joint.size()) throw InputError("the matrix is not square");
    if (std::any_of(row.begin(), row.end(), [](const Exact& x) { return x.sign() < 0; }))
      throw InputError("a probability is negative");
    total += sum_of_entries(row);
  }
  if (total != 1) throw InputError("the probabilities do not sum to 1");
}

/// The sets of values that are tied to each other by entries above 0.
std::vector<Indices> connected_blocks(const ExactMatrix& joint) {
  std::vector<Indices> blocks;
  std::vector<bool> seen(joint.size());
  for (std::size_t first = 0; first < joint.size(); ++first) {
    if (seen[first]) continue;
    Indices block = {first};
    seen[first] = true;
    for (std::size_t next = 0; next < block.size(); ++next) {
      for (std::size_t other = 0; other < joint.size(); ++other) {
        if (seen[other] || joint[block[next]][other].is_zero()) continue;
        seen[other] = true;
        block.push_back(other);
      }
    }
    blocks.push_back(std::move(block));
  }
  return blocks;
}

ExactMatrix block_of(const ExactMatrix& joint, const Indices& block) {
  ExactMatrix part(block.size());
  for (std::size_t i = 0; i < block.size(); ++i) {
    for (const std::size_t j : block) part[i].push_back(joint[block[i]][j]);
  }
  return part;
}

std::vector<Exact> spread_out(const std::vector<Exact>& vector, const Indices& block, std::size_t size) {
  std::vector<Exact> whole(size);
  for (std::size_t i = 0; i < block.size(); ++i) whole[block[i]] = vector[i];
  return whole;
}

bool has_triangle(const Adjacency& graph) {
  for (std::size_t a = 0; a < graph.size(); ++a) {
    for (std::size_t b = 0; b < graph.size(); ++b) {
      for (std::size_t c = 0; c < graph.size() && graph[a][b]; ++c) {
        if (graph[b][c] && graph[c][a]) return true;
      }
    }
  }
  return false;
}

/// The separator with entries v_i v_j, negated on the graph's edges, if its inner product with the matrix is negative.
/// It is copositive: without edges it is a square, and otherwise by the theorem of Motzkin and Straus.
std::optional<Realizability> separation(const ExactMatrix& joint, const std::vector<Exact>& vector,
                                        const Adjacency& graph) {
  const bool square = graph.empty();
  if (!square &&
      (has_triangle(graph) || std::any_of(vector.begin(), vector.end(), [](const Exact& x) { return x.sign() < 0; })))
    return std::nullopt;
  Exact largest;
  for (const Exact& x : vector) largest = std::max(largest, abs(x));
  for (int places = 0; !largest.is_zero(); places += 1 + places) {  // The shortest vector that still separates.
    const bool whole = places > 100;
    std::vector<Exact> v = vector;
    for (Exact& x : v) x = whole ? x / largest : (x / largest).round(power_of_ten(places), Rounding::nearest);
    Realizability result;
    result.separator.resize(v.size());
    for (std::size_t i = 0; i < v.size(); ++i) {
      for (std::size_t j = 0; j < v.size(); ++j) {
        result.separator[i].push_back(!square && graph[i][j] ? -v[i] * v[j] : v[i] * v[j]);
        result.inner_product += result.separator[i][j] * joint[i][j];
      }
    }
    if (result.inner_product.sign() < 0) {
      // For k variables, k (k - 1) * inner product + k * (largest diagonal entry, which is 1) would be at least 0.
      result.impossible_k = (1 - 1 / result.inner_product).floor() + 1;
      result.verdict = Realizability::Verdict::not_realizable;
      result.proof = square ? Proof::square : Proof::triangle_free;
      return result;
    }
    if (whole) break;
  }
  return std::nullopt;
}

/// For a positive semidefinite block: its own graph if that has no triangle, and otherwise a 5-cycle.
std::optional<Realizability> separate_by_graph(const ExactMatrix& joint, const Indices& block, const ExactMatrix& part,
                                               const Control& control) {
  const Adjacency empty(joint.size(), std::vector<bool>(joint.size()));
  Adjacency graph = empty;
  for (const std::size_t i : block) {
    for (const std::size_t j : block) graph[i][j] = i != j && !joint[i][j].is_zero();
  }
  if (auto direction = has_triangle(graph) ? std::nullopt : negative_direction(comparison_matrix(part), control)) {
    for (Exact& x : *direction) x = abs(x);
    const std::vector<Exact> even(block.size(), 1);
    const std::optional<Realizability> plain = separation(joint, spread_out(even, block, joint.size()), graph);
    return plain ? plain : separation(joint, spread_out(*direction, block, joint.size()), graph);
  }
  const std::optional<ScaledCycle> cycle = find_horn_cycle(part, control);
  if (!cycle) return std::nullopt;
  graph = empty;
  std::vector<Exact> scales(joint.size());
  for (std::size_t a = 0; a < 5; ++a) {
    const std::size_t i = block[cycle->vertices[a]];
    const std::size_t j = block[cycle->vertices[(a + 1) % 5]];
    graph[i][j] = graph[j][i] = true;
    scales[i] = cycle->scales[a];
  }
  return separation(joint, scales, graph);
}

std::optional<Factorization> factor_exactly(const ExactMatrix& part, const Control& control) {
  if (auto terms = factor_by_dominance(part, std::vector<Exact>(part.size(), 1))) return terms;
  if (auto terms = factor_by_elimination(part, control)) return terms;
  const auto scale = dominance_scale(part, control);
  return scale ? factor_by_dominance(part, *scale) : std::nullopt;
}

void check_mixture(ExactMatrix rest, const Factorization& mixture) {
  bool nonnegative = true;
  for (const RankOneTerm& term : mixture) {
    nonnegative = nonnegative && term.weight.sign() > 0 &&
                  std::all_of(term.vector.begin(), term.vector.end(), [](const Exact& x) { return x.sign() >= 0; });
    subtract(rest, term);
  }
  if (!nonnegative || rest != ExactMatrix(rest.size(), std::vector<Exact>(rest.size())))
    throw std::logic_error("a mixture does not add up to the matrix");
}

Realizability decide_symmetric(const ExactMatrix& joint, const Control& control) {
  Realizability result;
  bool by_theorem = false;
  bool undecided = false;
  for (const Indices& block : connected_blocks(joint)) {
    const ExactMatrix part = block_of(joint, block);
    std::optional<Factorization> terms = factor_exactly(part, control);
    if (!terms) {
      if (const auto direction = negative_direction(part, control))
        return separation(joint, spread_out(*direction, block, joint.size()), {}).value();
      terms = factor_by_fitting(part, control);
    }
    if (!terms && block.size() > 4) {
      if (auto separated = separate_by_graph(joint, block, part, control)) return *separated;
    }
    if (!terms) terms = factor_by_short_vectors(part, control);
    undecided = undecided || (!terms && block.size() > 4);
    by_theorem = by_theorem || !terms;
    for (RankOneTerm& term : terms.value_or(Factorization())) {
      const Exact mass = sum_of_entries(term.vector);
      if (mass.is_zero()) continue;
      for (Exact& x : term.vector) x = x.is_zero() ? x : x / mass;
      result.mixture.push_back({term.weight * mass * mass, spread_out(term.vector, block, joint.size())});
    }
  }
  if (undecided) return {};
  if (by_theorem) result.mixture.clear();
  if (!by_theorem) check_mixture(joint, result.mixture);
  result.verdict = Realizability::Verdict::realizable;
  result.proof = by_theorem ? Proof::few_values : Proof::mixture;
  return result;
}

}  // namespace

Realizability decide_realizability(const ExactMatrix& joint, const Control& control) {
  require_distribution(joint);
  for (std::size_t i = 0; i < joint.size(); ++i) {
    for (std::size_t j = i + 1; j < joint.size(); ++j) {
      if (joint[i][j] != joint[j][i])
        return {Realizability::Verdict::not_realizable, Proof::asymmetric_pair, {}, {i, j}, {}, {}, 2};
    }
  }
  try {
    return decide_symmetric(joint, control);
  } catch (const Interrupted&) {
    return {};
  }
}

}  // namespace cutdensity
