#include <numeric>

#include "tools/common/quasi_newton.hpp"
#include "tools/common/random.hpp"
#include "tools/common/simplex_projection.hpp"
#include "tools/realizability/factorizations.hpp"

namespace cutdensity {
namespace {

using RealMatrix = std::vector<std::vector<double>>;

/// A matrix with a positive diagonal, scaled on both sides by short rationals so that the diagonal is near 1.
struct Balanced {
  explicit Balanced(const ExactMatrix& matrix) : values(matrix.size()) {
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      int exponent = 0;
      const double fraction = std::frexp(1 / std::sqrt(std::max(matrix[i][i].approximate(), 1e-100)), &exponent);
      scale.push_back(Exact(std::llround(fraction * 16)) * Exact(2).pow(exponent - 4));
    }
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      for (std::size_t j = 0; j < matrix.size(); ++j)
        values[i].push_back((matrix[i][j] * scale[i] * scale[j]).approximate());
    }
  }

  std::vector<Exact> scale;
  RealMatrix values;
};

/// Nonnegative vectors, one after another, whose outer products sum to about the target.
std::vector<double> fit_vectors(const RealMatrix& target, std::size_t count, Random& random, const Control& control) {
  constexpr double kEmphasis = 1e8;  // Keeps the descent going until the misfit is near rounding.
  const std::size_t n = target.size();
  std::vector<double> roots(count * n);
  for (double& root : roots) root = random.uniform() / std::pow(static_cast<double>(count), 0.25);
  const auto misfit = [&](const std::vector<double>& x, std::vector<double>& gradient) {
    gradient.assign(x.size(), 0);
    double total = 0;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        double miss = -target[i][j];
        for (std::size_t at = 0; at < x.size(); at += n) miss += x[at + i] * x[at + i] * x[at + j] * x[at + j];
        total += kEmphasis * miss * miss;
        for (std::size_t at = 0; at < x.size(); at += n)
          gradient[at + i] += 8 * kEmphasis * miss * x[at + i] * x[at + j] * x[at + j];
      }
    }
    return total;
  };
  descend(misfit, roots, std::vector<double>(roots.size(), 1), 2000, control);
  for (double& root : roots) root *= root;
  return roots;
}

/// Scales d >= 0 that make the cycle's Horn matrix negative on the matrix, by projected gradient descent.
std::optional<std::array<double, 5>> separating_scales(const RealMatrix& values,
                                                       const std::array<std::size_t, 5>& cycle) {
  std::array<std::array<double, 5>, 5> signed_values = {};
  double neighbours_less_others = 0;
  for (std::size_t a = 0; a < 5; ++a) {
    for (std::size_t b = 0; b < 5; ++b) {
      const bool adjacent = (a + 1) % 5 == b || (b + 1) % 5 == a;
      signed_values[a][b] = values[cycle[a]][cycle[b]] * (adjacent ? -1 : 1);
      if (a != b) neighbours_less_others -= signed_values[a][b];
    }
  }
  if (neighbours_less_others < 1) return std::nullopt;  // Far from separating, which takes about 5.
  std::array<double, 5> d = {0.2, 0.2, 0.2, 0.2, 0.2};
  double value = 0;
  for (int step = 0; step < 300 && (step < 10 || value < 0.02); ++step) {
    std::array<double, 5> slope = {};
    for (std::size_t a = 0; a < 5; ++a)
      slope[a] = std::inner_product(d.begin(), d.end(), signed_values[a].begin(), 0.0);
    value = std::inner_product(d.begin(), d.end(), slope.begin(), 0.0);
    for (std::size_t a = 0; a < 5; ++a) d[a] -= 0.3 * slope[a];
    project_onto_simplex(d);
  }
  return value < -1e-13 ? std::optional(d) : std::nullopt;
}

}  // namespace

std::optional<Factorization> factor_by_fitting(const ExactMatrix& matrix, const Control& control) {
  constexpr std::size_t kMostFitted = 32;
  constexpr std::int64_t kGrid = 100'000'000;
  const std::size_t n = matrix.size();
  if (n > kMostFitted) return std::nullopt;
  const Balanced balanced(matrix);
  Random random(1);
  for (const double margin : {1e-3, 1e-4, 1e-5, 1e-6}) {
    RealMatrix target = balanced.values;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j)
        target[i][j] -= i == j ? margin * static_cast<double>(n + 1) : std::min(margin, target[i][j]);
    }
    const std::vector<double> vectors = fit_vectors(target, n * std::min<std::size_t>(n, 8) / 2 + 1, random, control);
    control.throw_if_stopped();
    Factorization terms;
    ExactMatrix rest = matrix;
    for (std::size_t at = 0; at < vectors.size(); at += n) {
      RankOneTerm term = {1, {}};
      for (std::size_t i = 0; i < n; ++i) {
        bool kept = true;  // Where the matrix is 0, the smaller of two entries must vanish exactly.
        for (std::size_t j = 0; j < n; ++j)
          kept = kept && !(matrix[i][j].is_zero() && vectors[at + j] >= vectors[at + i]);
        term.vector.push_back(kept ? Exact(std::llround(vectors[at + i] * kGrid), kGrid) / balanced.scale[i] : Exact());
      }
      subtract(rest, term);
      terms.push_back(std::move(term));
    }
    if (const auto others = factor_by_dominance(rest, balanced.scale)) {
      terms.insert(terms.end(), others->begin(), others->end());
      return terms;
    }
  }
  return std::nullopt;
}

std::vector<std::vector<double>> fitted_directions(const ExactMatrix& matrix, const Control& control) {
  const std::size_t n = matrix.size();
  const Balanced balanced(matrix);
  Random random(2);
  std::vector<std::vector<double>> directions;
  for (std::size_t attempt = 0; attempt < 12; ++attempt) {
    const std::vector<double> vectors = fit_vectors(balanced.values, n - 2 + attempt * n / 6, random, control);
    control.throw_if_stopped();
    for (std::size_t at = 0; at < vectors.size(); at += n) {
      std::vector<double>& direction = directions.emplace_back();
      for (std::size_t i = 0; i < n; ++i) direction.push_back(vectors[at + i] / balanced.scale[i].approximate());
      const double largest = *std::max_element(direction.begin(), direction.end()) + 1e-300;
      for (double& entry : direction) entry /= largest;
    }
  }
  return directions;
}

// Cholesky's method in doubles succeeds on the symmetric part once the diagonal is raised a little.
bool misses_by_rounding(const ExactMatrix& joint, const Realizability& result) {
  constexpr double kLevel = 1e-13;
  if (result.verdict != Realizability::Verdict::not_realizable) return false;
  if (result.proof == Realizability::Proof::triangle_free) return result.inner_product.approximate() > -kLevel;
  const std::size_t n = joint.size();
  RealMatrix values(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      values[i].push_back(joint[i][j].approximate() * (i == j ? 1 + kLevel * static_cast<double>(n) : 1));
      if (abs(joint[i][j] - joint[j][i]).approximate() > kLevel * values[i][j] + 1e-100) return false;
    }
    values[i][i] += 1e-100;
  }
  for (std::size_t pivot = 0; pivot < n; ++pivot) {
    if (!(values[pivot][pivot] > 0)) return false;
    for (std::size_t i = pivot + 1; i < n; ++i) {
      for (std::size_t j = i; j < n; ++j) values[i][j] -= values[pivot][i] * values[pivot][j] / values[pivot][pivot];
    }
  }
  return true;
}

// Walks the 5-cycles whose neighbours are strongly tied, each once, up to a fixed number of steps.
std::optional<ScaledCycle> find_horn_cycle(const ExactMatrix& matrix, const Control& control) {
  const Balanced balanced(matrix);
  std::array<std::size_t, 5> cycle = {};
  std::optional<std::array<double, 5>> found;
  std::size_t steps_left = 30'000'000;
  const std::function<void(std::size_t)> extend = [&](std::size_t length) {
    if (length == 5) {
      if (cycle[1] < cycle[4]) found = separating_scales(balanced.values, cycle);
      return;
    }
    if (length == 3) control.throw_if_stopped();
    for (std::size_t next = length == 0 ? 0 : cycle[0] + 1; next < matrix.size() && !found && steps_left > 0;
         ++next, steps_left -= steps_left > 0 ? 1 : 0) {
      if (std::count(cycle.data(), cycle.data() + length, next) > 0 ||
          (length > 0 && balanced.values[cycle[length - 1]][next] < 1e-3))
        continue;
      cycle[length] = next;
      extend(length + 1);
    }
  };
  extend(0);
  if (!found) return std::nullopt;
  ScaledCycle result = {cycle, {}};
  for (std::size_t a = 0; a < 5; ++a) result.scales[a] = Exact::from_double((*found)[a]) * balanced.scale[cycle[a]];
  return result;
}

}  // namespace cutdensity
