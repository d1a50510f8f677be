#include "verifier/adaptive/cover.hpp"

namespace cutdensity {

void Cover::start(const Task& task) {
  covering_ = {-kInfinity, {task}};
  opened_ = task;
  depth_ = 0;
  bound_.reset();
  deferred_.reset();
}

Covering Cover::finish() {
  close();
  return std::exchange(covering_, {});
}

void Cover::settle_task() {
  close();
  if (task() == nullptr) return;
  covering_.settled = larger_bound(covering_.settled, task()->upper);
  covering_.remaining.pop_back();
}

void Cover::split_task(std::size_t variable) {
  close();
  if (task() == nullptr || variable >= kMaxVariables) return;
  Task lower = *task();
  const double middle = std::floor(lower.box.centre(variable) / Box::kGrain) * Box::kGrain;
  covering_.remaining.back().box.lower[variable] = lower.box.upper[variable] = middle;
  covering_.remaining.push_back(lower);
}

// The rest has r - w >= 0. If all coordinates are kept it is 0.
bool Cover::open() {
  close();
  if (task() == nullptr) return false;
  opened_ = *task();
  covering_.remaining.pop_back();
  const Reduction& reduction = tables_.reduction;
  if (!tighten(opened_.box, opened_.region, reduction)) return false;

  if (nodes_.empty()) nodes_.emplace_back();
  Node& root = nodes_[0];
  modeller_.build_majorant(opened_.region, opened_.box, root.model);
  rest_ = rest_on(opened_.box, opened_.region, reduction)[kTotalLessSquares];
  root.conditions = conditions_on(opened_.box, opened_.region, reduction);
  root.conditions.add(rest_);
  if (reduction.keeps_all()) root.conditions.add(rest_.negated());
  root.upper = opened_.upper;
  root.centre = root.radius = {};
  std::fill_n(root.radius.begin(), root.model.basis->variables, 1);
  depth_ = 1;
  return true;
}

// By Lemma (level sum). A node that was halved or trimmed has other variables than the rest's model.
void Cover::level(const PerVariable& factors) {
  constexpr PerVariable kMiddle = {};
  if (depth_ != 1 || nodes_[0].centre != kMiddle || !tables_.reduction.keeps_all()) return;
  nodes_[0].model.add_zero(rest_, factors);
  bound_.reset();
}

bool Cover::close() {
  while (depth_ > 0) defer();
  if (!deferred_) return false;
  Task next = opened_;
  next.upper = deferred_->upper;
  for (std::size_t l = 0; l < nodes_[0].model.basis->variables; ++l) {
    const Interval t = {deferred_->box.lower[l], deferred_->box.upper[l]};
    next.box.restrict_to(l, opened_.box.centre(l) + opened_.box.radius(l) * t);
  }
  deferred_.reset();
  if (!tighten(next.box, next.region, tables_.reduction)) return false;
  covering_.remaining.push_back(next);
  return true;
}

const Cover::Node* Cover::node() {
  while (depth_ > 0 && !nodes_[depth_ - 1].conditions.simplify()) pop();
  return depth_ == 0 ? nullptr : &nodes_[depth_ - 1];
}

const ModelBound& Cover::bound(const Multipliers& multipliers) {
  Node& top = nodes_.at(depth_ - 1);
  const ModelBound& bound = bound_.emplace(top.model, top.conditions, multipliers);
  top.upper = std::min(top.upper, bound.upper());
  return bound;
}

const ModelBound& Cover::last_bound() { return bound_ ? *bound_ : bound({}); }

void Cover::pop() {
  --depth_;
  bound_.reset();
}

void Cover::settle() {
  if (depth_ == 0) return;
  covering_.settled = larger_bound(covering_.settled, nodes_[depth_ - 1].upper);
  pop();
}

void Cover::defer() {
  if (depth_ == 0) return;
  const Node& top = nodes_[depth_ - 1];
  Task& hull = deferred_ ? *deferred_ : deferred_.emplace(Task{{}, {top.centre, top.centre}, top.upper});
  for (std::size_t l = 0; l < kMaxVariables; ++l) {
    hull.box.lower[l] = std::min(hull.box.lower[l], top.centre[l] - top.radius[l]);
    hull.box.upper[l] = std::max(hull.box.upper[l], top.centre[l] + top.radius[l]);
  }
  hull.upper = larger_bound(hull.upper, top.upper);
  pop();
}

bool Cover::is_deferred(const Node& node) const {
  for (std::size_t l = 0; deferred_ && l < kMaxVariables; ++l) {
    if (node.centre[l] - node.radius[l] < deferred_->box.lower[l] ||
        node.centre[l] + node.radius[l] > deferred_->box.upper[l])
      return false;
  }
  return deferred_.has_value();
}

const TaylorModel& Cover::model_on(Box box) {
  for (PerVariable* corner : {&box.lower, &box.upper}) {
    for (double& end : *corner) end = std::clamp(end, -1.0, 1.0);
  }
  modeller_.build_majorant(opened_.region, box, built_);
  return built_;
}

void Cover::zoom(Node& node, std::size_t variable, double centre, double radius, double norm) {
  node.model.zoom(variable, centre, radius, norm);
  node.conditions.zoom(variable, centre, radius);
  node.centre[variable] += node.radius[variable] * centre;
  node.radius[variable] *= radius;
}

void Cover::halve(std::size_t variable, Side on_top) {
  if (depth_ == 0 || variable >= kMaxVariables || nodes_[depth_ - 1].radius[variable] <= kSmallestRadius) return;
  const double norm = last_bound().norm();
  if (depth_ == nodes_.size()) nodes_.emplace_back();
  nodes_[depth_] = nodes_[depth_ - 1];
  const double centre = on_top == Side::right ? 0.5 : -0.5;
  zoom(nodes_[depth_ - 1], variable, -centre, 0.5, norm);
  zoom(nodes_[depth_], variable, centre, 0.5, norm);
  ++depth_;
  bound_.reset();
}

void Cover::trim(const std::array<int, kMaxVariables>& halvings) {
  if (depth_ == 0) return;
  const ModelBound& bound = last_bound();
  Node& top = nodes_[depth_ - 1];
  for (std::size_t l = 0; l < top.model.basis->variables; ++l) {
    if (halvings[l] <= 0) continue;
    const double radius = std::ldexp(1.0, -halvings[l]);
    if (top.radius[l] * radius < kSmallestRadius) continue;
    covering_.settled = larger_bound(covering_.settled, bound.upper_away_from_face(l, 2 * radius));
    zoom(top, l, bound.rising_face(l) * (1 - radius), radius, bound.norm());
  }
  bound_.reset();
}

}  // namespace cutdensity
