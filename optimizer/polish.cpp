#include "optimizer/polish.hpp"

#include <numeric>

#include "heuristics/quasi_newton.hpp"
#include "heuristics/simplex_projection.hpp"
#include "optimizer/evaluator.hpp"

namespace cutdensity::search {
namespace {

// The unknowns are the square roots of each atom's mass, so they are free of bounds, and light schemes move as
// readily as heavy ones. A column's weight is the sum of its masses.

std::vector<double> roots_of(const Space& space, const Design& design) {
  constexpr double kSeed = 1e-8;  // A root at exactly 0 could never grow.
  std::vector<double> roots;
  for (const Column& column : design) {
    for (const double share : space.shares_of(column))
      roots.push_back(std::sqrt(column.weight * std::max(share, kSeed)));
  }
  return roots;
}

/// Returns the total mass, by which the weights are divided.
double set_roots(const Space& space, const std::vector<double>& roots, Design& design) {
  const double total = std::inner_product(roots.begin(), roots.end(), roots.begin(), 0.0);
  std::vector<double> shares;
  const double* root = roots.data();
  for (Column& column : design) {
    shares.resize(space.atoms(column.type));
    const double mass = std::inner_product(root, root + shares.size(), root, 1e-300);
    for (std::size_t i = 0; i < shares.size(); ++i) shares[i] = root[i] * root[i] / mass;
    space.set_shares(column, shares.data());
    column.weight = mass / total;
    root += shares.size();
  }
  return total;
}

/// The gradient of the sum of weight * cost, with the weights' sum held at 1.
void gradient_by_roots(const Design& design, const std::vector<ColumnCost>& costs, const std::vector<double>& roots,
                       double total, std::vector<double>& gradient) {
  double mean = 0;
  for (std::size_t j = 0; j < design.size(); ++j) mean += design[j].weight * costs[j].cost;
  gradient.clear();
  for (std::size_t j = 0; j < design.size(); ++j) {
    const double* root = &roots[gradient.size()];
    const std::vector<double>& by_shares = costs[j].by_shares;
    double mean_slope = 0;
    for (std::size_t i = 0; i < by_shares.size(); ++i) mean_slope += root[i] * root[i] * by_shares[i];
    mean_slope /= design[j].weight * total;
    for (std::size_t i = 0; i < by_shares.size(); ++i)
      gradient.push_back(2 * root[i] / total * (costs[j].cost - mean + by_shares[i] - mean_slope));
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
    const Evaluator evaluator(space_, design_, control_);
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
    gradient_by_roots(design_, evaluator.costs(active), roots, total, gradient);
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
  const Evaluator evaluator(space, design, control);
  std::vector<double> scale(roots.size());
  std::vector<double> gradient;
  for (int sample = 0; sample < kSamples; ++sample) {
    for (Probe& probe : active) probe.multiplier = random.below(2) == 0 ? 1 : -1;
    gradient_by_roots(design, evaluator.costs(active), roots, 1, gradient);
    for (std::size_t i = 0; i < scale.size(); ++i) scale[i] += gradient[i] * gradient[i] / kSamples;
  }
  const double typical = std::accumulate(scale.begin(), scale.end(), 1e-30) / static_cast<double>(scale.size());
  for (double& entry : scale) entry = 1 / (entry + kDamping * typical);
  return scale;
}

Column random_start(const Space& space, const Design& design, SchemeType type, Random& random) {
  const Column& model = design[random.below(design.size())];
  std::vector<double> ends = model.type == type ? model.ends : std::vector<double>(2 * space.cells(), 1);
  const double tilt = 12 * (random.uniform() - 0.5);
  double walk = 0;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    walk += 20 * (random.uniform() - 0.5) / std::sqrt(static_cast<double>(ends.size())) +
            (model.type == type ? 0 : tilt / static_cast<double>(ends.size()));
    ends[i] = (ends[i] + 0.02) * std::exp(model.type == type ? walk / 3 : walk);
  }
  return space.column(type, 1, ends);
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

// Exponentiated gradient descent, with a step length for each column that grows while it succeeds.
Design price(const Space& space, const Design& design, const std::vector<SchemeType>& types,
             const std::vector<Probe>& probes, double level, Random& random, const Control& control) {
  constexpr int kSteps = 60;
  std::vector<Probe> active;
  std::copy_if(probes.begin(), probes.end(), std::back_inserter(active),
               [](const Probe& probe) { return probe.multiplier > 0; });
  Design columns;
  for (const SchemeType type : types) {
    if (type == SchemeType::exponential_clocks || type == SchemeType::single_threshold)
      continue;  // One column holds all of these.
    for (std::size_t lane = 0; lane < kPackLanes; ++lane) columns.push_back(random_start(space, design, type, random));
  }
  std::vector<ColumnCost> costs = Evaluator(space, columns, control).costs(active);
  std::vector<double> lengths(columns.size(), 1);
  for (int step = 0; step < kSteps && !control.should_stop(); ++step) {
    Design trials = columns;
    for (std::size_t j = 0; j < trials.size(); ++j) {
      std::vector<double> shares = space.shares_of(columns[j]);
      const double mean = std::inner_product(shares.begin(), shares.end(), costs[j].by_shares.begin(), 0.0);
      for (std::size_t i = 0; i < shares.size(); ++i)
        shares[i] =
            std::max(shares[i], 1e-9) * std::exp(std::clamp(lengths[j] * (mean - costs[j].by_shares[i]), -2.0, 2.0));
      const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
      for (double& share : shares) share /= total;
      space.set_shares(trials[j], shares.data());
    }
    const std::vector<ColumnCost> tried = Evaluator(space, trials, control).costs(active);
    for (std::size_t j = 0; j < trials.size(); ++j) {
      const bool better = tried[j].cost < costs[j].cost;
      lengths[j] *= better ? 1.6 : 0.3;
      if (!better) continue;
      columns[j] = trials[j];
      costs[j] = tried[j];
    }
  }

  std::vector<std::size_t> order(columns.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&costs](std::size_t a, std::size_t b) { return costs[a].cost < costs[b].cost; });
  Design cheap;
  for (const std::size_t j : order) {
    if (costs[j].cost < level) cheap.push_back({columns[j].type, 0, columns[j].ends});
  }
  return cheap;
}

}  // namespace cutdensity::search
