#include "tools/optimizer/polish.hpp"

#include <numeric>

#include "tools/common/quasi_newton.hpp"
#include "tools/common/simplex_projection.hpp"
#include "tools/optimizer/evaluator.hpp"

namespace cutdensity::search {
namespace {

// The unknowns are the square roots of each atom's mass in the mixture, so they are free of bounds, and light schemes
// move as readily as heavy ones. A column's weight is the mean mass of its groups.

std::vector<double> roots_of(const Space& space, const Design& design) {
  constexpr double kSeed = 1e-8;  // A root at exactly 0 could never grow.
  std::vector<double> roots;
  for (const Column& column : design) {
    for (const double share : space.shares_of(column))
      roots.push_back(std::sqrt(column.weight * std::max(share, kSeed)));
  }
  return roots;
}

/// Returns the total of the weights, by which they are divided.
double set_roots(const Space& space, const std::vector<double>& roots, Design& design) {
  double total = 0;
  std::vector<double> shares;
  const double* root = roots.data();
  for (Column& column : design) {
    const Shape shape = space.shape(column);
    shares.resize(shape.atoms);
    for (std::size_t i = 0; i < shape.atoms; ++i) shares[i] = root[i] * root[i] + 1e-300;
    column.weight =
        std::accumulate(&shares[shape.free], shares.data() + shape.atoms, 0.0) / static_cast<double>(shape.groups());
    for (std::size_t i = 0; i < shape.free; ++i) shares[i] /= column.weight;
    shape.normalize(shares);
    space.set_shares(column, shares.data());
    total += column.weight;
    root += shape.atoms;
  }
  for (Column& column : design) column.weight /= total;
  return total;
}

/// The gradient of the sum of weight * cost, with the weights' sum held at 1.
void gradient_by_roots(const Space& space, const Design& design, const std::vector<ColumnCost>& costs,
                       const std::vector<double>& roots, double total, std::vector<double>& gradient) {
  double mean = 0;
  for (std::size_t j = 0; j < design.size(); ++j) mean += design[j].weight * costs[j].cost;
  gradient.resize(roots.size());
  const double* root = roots.data();
  double* by_root = gradient.data();
  for (std::size_t j = 0; j < design.size(); ++j) {
    const Shape shape = space.shape(design[j]);
    const double weight = design[j].weight * total;
    const double* by_share = costs[j].by_shares.data();
    double by_weight = costs[j].cost - mean;
    for (std::size_t i = 0; i < shape.free; ++i) {
      by_root[i] = 2 * root[i] / total * by_share[i];
      by_weight -= root[i] * root[i] / weight * by_share[i];
    }
    by_weight /= static_cast<double>(shape.groups());
    for (std::size_t first = shape.free; first < shape.atoms; first += shape.group) {
      double mass = 1e-300;
      double slope = 0;
      for (std::size_t i = first; i < first + shape.group; ++i) {
        mass += root[i] * root[i];
        slope += root[i] * root[i] * by_share[i];
      }
      for (std::size_t i = first; i < first + shape.group; ++i)
        by_root[i] = 2 * root[i] / total * (by_weight + weight / mass * (by_share[i] - slope / mass));
    }
    root += shape.atoms;
    by_root += shape.atoms;
  }
}

/// The maximum over the probes, smoothed: the best mean under multipliers that stay near the old ones.
class SmoothMaximum {
 public:
  SmoothMaximum(const Space& space, Design& design, const std::vector<Probe>& probes, double stiffness,
                const Control& control)
      : space_(space), design_(design), probes_(probes), stiffness_(stiffness), control_(control) {}

  double operator()(const std::vector<double>& roots, std::vector<double>& gradient) {
    const double total = set_roots(space_, roots, design_);
    const Evaluator evaluator(space_, design_, control_, Precision::floats);
    const std::vector<double> densities = evaluator.densities(probes_);
    multipliers.resize(probes_.size());
    for (std::size_t p = 0; p < probes_.size(); ++p)
      multipliers[p] = probes_[p].multiplier + stiffness_ * (densities[p] - 1);
    project_onto_simplex(multipliers);
    active.clear();
    mean = 0;
    double moved = 0;
    for (std::size_t p = 0; p < probes_.size(); ++p) {
      moved += (multipliers[p] - probes_[p].multiplier) * (multipliers[p] - probes_[p].multiplier);
      if (multipliers[p] == 0) continue;
      mean += multipliers[p] * (densities[p] - 1);
      active.push_back(probes_[p]);
      active.back().multiplier = multipliers[p];
    }
    gradient_by_roots(space_, design_, evaluator.costs(active), roots, total, gradient);
    return mean - moved / (2 * stiffness_);
  }

  std::vector<double> multipliers;
  std::vector<Probe> active;
  double mean = 0;  ///< Less 1, which keeps more of its digits.

 private:
  const Space& space_;
  Design& design_;
  const std::vector<Probe>& probes_;
  double stiffness_;
  const Control& control_;
};

/// The inverse of the Gauss-Newton diagonal, estimated with random signs on the active probes.
std::vector<double> scale_for(const Space& space, const Design& design, const std::vector<double>& roots,
                              std::vector<Probe> active, Random& random, const Control& control) {
  constexpr int kSamples = 16;
  constexpr double kDamping = 0.3;
  const Evaluator evaluator(space, design, control, Precision::floats);
  std::vector<double> scale(roots.size());
  std::vector<double> gradient;
  for (int sample = 0; sample < kSamples; ++sample) {
    for (Probe& probe : active) probe.multiplier = random.below(2) == 0 ? 1 : -1;
    gradient_by_roots(space, design, evaluator.costs(active), roots, 1, gradient);
    for (std::size_t i = 0; i < scale.size(); ++i) scale[i] += gradient[i] * gradient[i] / kSamples;
  }
  const double typical = std::accumulate(scale.begin(), scale.end(), 1e-30) / static_cast<double>(scale.size());
  for (double& entry : scale) entry = 1 / (entry + kDamping * typical);
  return scale;
}

}  // namespace

double polish(const Space& space, Design& design, std::vector<Probe>& probes, double stiffness, int steps,
              Random& random, const Control& control) {
  std::vector<double> roots = roots_of(space, design);
  std::vector<double> gradient;
  SmoothMaximum maximum(space, design, probes, stiffness, control);
  maximum(roots, gradient);
  std::vector<double> scale = scale_for(space, design, roots, maximum.active, random, control);
  for (double& entry : scale) entry /= stiffness;
  descend(std::ref(maximum), roots, scale, steps, control);
  maximum(roots, gradient);
  for (std::size_t p = 0; p < probes.size(); ++p) probes[p].multiplier = maximum.multipliers[p];
  return 1 + maximum.mean;
}

}  // namespace cutdensity::search
