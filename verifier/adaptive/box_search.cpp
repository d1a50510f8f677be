#include "verifier/adaptive/box_search.hpp"

#include <numeric>

namespace cutdensity {
namespace {

constexpr std::size_t kMostNodes = 1U << 15U;  // Keeps one task to milliseconds, so that a stop is prompt.
constexpr double kSmallestRadius = 0x1p-44;    // Of a node; the places in its cube then stay exact.

// These affect speed only; the values are the fastest tried on the benchmark's mixtures.
constexpr std::size_t kNodesAfterStuck = 32;  // To narrow the leftover, once a new model is known to be needed.
constexpr double kStuckShare = 0.25;          // Of the error, which branching must still be able to gain.
constexpr double kShrunk = 0.7;               // A leftover this much smaller than its box is not split.

}  // namespace

double Aim::threshold(double best) const {
  if (best == -kInfinity) return claim && !tolerance ? *claim : best;
  const double floor = best + std::max(slack, 2e-13 * std::max(1.0, std::abs(best)));  // About the rounding in a bound.
  double threshold = tolerance ? best + 0.8 * *tolerance : kInfinity;
  if (claim && best <= *claim)
    return std::max(std::min(threshold, *claim), std::min(floor, *claim + 2e-13 * std::abs(best)));
  // The claim is probably false; the search now looks for a point that shows it.
  if (claim) threshold = std::min(threshold, best + (best - *claim) / 4);
  return std::max(threshold, floor);
}

void BoxSearch::Node::zoom(std::size_t variable, double to_centre, double to_radius, double norm) {
  model.zoom(variable, to_centre, to_radius, norm);
  cutdensity::zoom(conditions, variable, to_centre, to_radius);
  centre[variable] += radius[variable] * to_centre;
  radius[variable] *= to_radius;
}

bool BoxSearch::Leftover::covers(const Node& node) const {
  for (std::size_t l = 0; l < kMaxVariables; ++l) {
    if (node.centre[l] - node.radius[l] < lower[l] || node.centre[l] + node.radius[l] > upper[l]) return false;
  }
  return !empty();
}

void BoxSearch::Leftover::add(const Node& node) {
  for (std::size_t l = 0; l < kMaxVariables; ++l) {
    lower[l] = std::min(empty() ? 1 : lower[l], node.centre[l] - node.radius[l]);
    upper[l] = std::max(empty() ? -1 : upper[l], node.centre[l] + node.radius[l]);
  }
  bound = std::max(bound, node.upper);
}

TaskOutcome BoxSearch::run(const Task& task, const Aim& aim, double best, std::size_t most_models) {
  aim_ = aim;
  best_ = best;
  outcome_ = {};
  outcome_.remaining.push_back(task);
  while (!outcome_.remaining.empty() && outcome_.models < most_models && outcome_.nodes < kMostNodes) {
    const Task next = outcome_.remaining.back();
    outcome_.remaining.pop_back();
    examine(next);
  }
  return std::move(outcome_);
}

void BoxSearch::examine(Task task) {
  if (task.upper <= threshold()) {
    outcome_.settled = std::max(outcome_.settled, task.upper);
    return;
  }
  if (!tighten(task.box, task.region, reduction_)) return;
  ++outcome_.models;
  modeller_.build(task.region, task.box, built_);
  if (stack_.empty()) stack_.resize(1);
  make_root(task, stack_[0]);
  const Leftover leftover = branch_on_polynomial(task);
  if (!leftover.empty()) hand_on(task, leftover);
}

/// For any number of terminals the rest is at least 0. For k it is 0, which fixes the widest coordinate.
void BoxSearch::make_root(const Task& task, Node& root) {
  const AffineModel rest = rest_on(task.box, task.region, reduction_);
  root.conditions = order_on(task.box, task.region);
  root.upper = task.upper;
  root.centre = root.radius = {};
  const PerVariable& slopes = rest.value.slope;
  const auto widest = static_cast<std::size_t>(std::min_element(slopes.begin(), slopes.end()) - slopes.begin());
  if (reduction_.terminals.is_any() || -slopes[widest] < 16 * rest.error) {
    eliminated_ = kMaxVariables;
    root.model = built_.model;
    root.conditions.add({step_up(rest.value.constant + rest.error), slopes});
  } else {
    eliminated_ = widest;
    const Monomials& smaller = bases_[task.region.variables][task.region.variables - 1];
    eliminated_value_ = {rest.value.constant / -slopes[widest], {}};
    double norm = std::abs(eliminated_value_.constant);
    for (std::size_t l = 0; l < smaller.variables; ++l) {
      eliminated_value_.slope[l] = slopes[coordinate_of(l)] / -slopes[widest];
      norm += std::abs(eliminated_value_.slope[l]);
    }
    const double slack = inflate(rest.error / -slopes[widest] + 2 * kRoundoff * norm);
    root.model = built_.model.eliminate(widest, eliminated_value_, slack, smaller);
    for (const double face : {-1.0, 1.0}) {
      Affine inside = {1, {}};
      inside.slope[widest] = face;
      root.conditions.add(inside);
    }
    for (std::size_t r = 0; r < root.conditions.count; ++r) {
      const Affine old = root.conditions.rows[r];
      const double factor = old.slope[widest];
      Affine& row = root.conditions.rows[r];
      row.slope = {};
      double size = std::abs(old.constant) + std::abs(factor) * norm;
      for (std::size_t l = 0; l < smaller.variables; ++l) {
        row.slope[l] = old.slope[coordinate_of(l)] + factor * eliminated_value_.slope[l];
        size += std::abs(old.slope[coordinate_of(l)]);
      }
      row.constant = step_up(old.constant + factor * eliminated_value_.constant +
                             inflate(std::abs(factor) * slack + 4 * kRoundoff * size));
    }
  }
  std::fill_n(root.radius.begin(), root.model.basis->variables, 1);
}

BoxSearch::Leftover BoxSearch::branch_on_polynomial(const Task& task) {
  Leftover leftover;
  std::optional<bool> at_rounding;
  std::size_t last_node = outcome_.nodes + kMostNodes;
  for (std::size_t depth = 1; depth > 0;) {
    if (depth == stack_.size()) stack_.emplace_back();
    Node& node = stack_[depth - 1];
    if (!simplify(node.conditions)) {
      --depth;
      continue;
    }
    ++outcome_.nodes;
    const ModelBound bound(node.model, node.conditions);
    node.upper = std::min(node.upper, bound.upper());
    double value = -kInfinity;
    if (node.upper > threshold() && bound.vertex().feasible) value = note_candidate(task, node, bound.vertex().point);
    if (node.upper <= threshold()) {
      outcome_.settled = std::max(outcome_.settled, node.upper);
      --depth;
      continue;
    }
    if (!leftover.covers(node) && cut_away(node, bound)) continue;

    std::size_t widest = 0;
    double nonlinearity = 0;
    for (std::size_t l = 0; l < node.model.basis->variables; ++l) {
      nonlinearity += bound.nonlinearity(l);
      if (bound.nonlinearity(l) > bound.nonlinearity(widest)) widest = l;
    }
    // Branching shrinks the nonlinear part, never the error. So it is of little use once the error dominates.
    const double error = node.model.error;
    const double gain = std::min(nonlinearity, bound.upper() - error - value);
    const bool stuck =
        !(gain > error * (value + error > threshold() ? 1 : kStuckShare)) || node.radius[widest] <= kSmallestRadius;
    if (stuck && !at_rounding) at_rounding = error_is_rounding(task);
    if (stuck && *at_rounding) {
      outcome_.settled = std::max(outcome_.settled, node.upper);
      --depth;
    } else if (stuck || leftover.covers(node) || outcome_.nodes >= last_node) {
      if (stuck && !leftover.by_error) last_node = outcome_.nodes + kNodesAfterStuck;
      leftover.by_error = leftover.by_error || stuck;
      leftover.add(node);
      --depth;
    } else {
      Node& higher = stack_[depth++];
      higher = node;
      const double side = bound.vertex().point[widest] >= 0 ? 0.5 : -0.5;
      higher.zoom(widest, side, 0.5, bound.norm());
      node.zoom(widest, -side, 0.5, bound.norm());
    }
  }
  return leftover;
}

/// Where the bound falls steeply from a face, settles all but a slab along that face. Returns whether it did.
bool BoxSearch::cut_away(Node& node, const ModelBound& bound) {
  bool cut = false;
  const double low_enough = threshold();
  for (std::size_t l = 0; l < node.model.basis->variables; ++l) {
    double radius = 1;
    while (radius > 0x1p-8 && node.radius[l] * radius > kSmallestRadius &&
           bound.upper_away_from_face(l, radius) <= low_enough)
      radius /= 2;
    if (radius == 1) continue;
    outcome_.settled = std::max(outcome_.settled, bound.upper_away_from_face(l, 2 * radius));
    node.zoom(l, bound.rising_face(l) * (1 - radius), radius, bound.norm());
    cut = true;
  }
  return cut;
}

/// Returns the polynomial's value at the vertex.
double BoxSearch::note_candidate(const Task& task, const Node& node, const PerVariable& vertex) {
  const double value = node.model.approximate(vertex, scratch_);
  if (!(value - node.model.error > outcome_.best.value)) return value;
  PerVariable t = {};
  double eliminated = eliminated_value_.constant;
  for (std::size_t l = 0; l < node.model.basis->variables; ++l) {
    t[coordinate_of(l)] = node.centre[l] + node.radius[l] * vertex[l];
    eliminated += eliminated_value_.slope[l] * t[coordinate_of(l)];
  }
  if (eliminated_ < kMaxVariables) t[eliminated_] = eliminated;
  outcome_.best = {value - node.model.error, task.region, {}};
  for (std::size_t l = 0; l < task.region.variables; ++l)
    outcome_.best.at[l] = task.box.centre(l) + task.box.radius(l) * t[l];
  best_ = std::max(best_, outcome_.best.value);
  return value;
}

/// Whether a smaller box would not have a much smaller error: a single point does not.
bool BoxSearch::error_is_rounding(const Task& task) {
  const TaylorModel& model = built_.model;
  if (!(model.error < 1e-9 * (1 + std::abs(model.coefficients[0])))) return false;
  Box point;
  for (std::size_t l = 0; l < task.region.variables; ++l) point.lower[l] = point.upper[l] = task.box.centre(l);
  MixtureModel at_point;
  modeller_.build(task.region, point, at_point);
  return model.error < 3 * at_point.model.error;
}

void BoxSearch::hand_on(const Task& task, const Leftover& leftover) {
  Task next = task;
  next.upper = leftover.bound;
  const std::size_t variables = task.region.variables;
  for (std::size_t l = 0; l < variables - (eliminated_ < kMaxVariables ? 1 : 0); ++l) {
    const std::size_t c = coordinate_of(l);
    next.box.restrict_to(c, task.box.centre(c) + task.box.radius(c) * Interval(leftover.lower[l], leftover.upper[l]));
  }
  if (!tighten(next.box, next.region, reduction_)) return;

  const double total_blame = std::accumulate(built_.blame.begin(), built_.blame.end(), 0.0);
  const bool use_blame = leftover.by_error && total_blame > 0 && total_blame < kInfinity;
  double before = 0;
  double after = 0;
  double worst = 0;
  std::size_t widest = variables;
  for (std::size_t l = 0; l < variables; ++l) {
    if (task.box.radius(l) == 0) continue;
    const double blame = use_blame ? built_.blame[l] : task.box.radius(l);
    const double left = blame * (next.box.radius(l) / task.box.radius(l));
    before += blame;
    after += left;
    if (next.box.radius(l) > Box::kGrain && left > worst) {
      worst = left;
      widest = l;
    }
  }
  if (after < kShrunk * before) {
    outcome_.remaining.push_back(next);
  } else if (widest == variables || worst < after / 64) {
    outcome_.settled = std::max(outcome_.settled, next.upper);  // Out of precision.
  } else {
    const double middle = std::floor(next.box.centre(widest) / Box::kGrain) * Box::kGrain;
    outcome_.remaining.insert(outcome_.remaining.end(), 2, next);
    outcome_.remaining.back().box.upper[widest] = middle;
    outcome_.remaining[outcome_.remaining.size() - 2].box.lower[widest] = middle;
  }
}

}  // namespace cutdensity
