#include <fmt/format.h>

#include "tools/common/simplex_projection.hpp"
#include "tools/graphs/relaxation.hpp"

namespace cutdensity {
namespace {

/// Chambolle and Pock's step, scaled by the weights, and Halpern's pull back toward the last restart.
class HybridGradient {
 public:
  explicit HybridGradient(const Relaxation& relaxation)
      : x(relaxation.x), flows(relaxation.flows), problem_(relaxation), step_(relaxation.free_vertices, 1e-9) {
    for (const Relaxation::Link& link : relaxation.links) {
      step_[link.from] += link.weight;
      step_[link.to] += link.weight;
    }
    for (double& step : step_) step = 0.99 / (kBalance * step);
    restart();
  }

  void restart() {
    anchor_x_ = current_x_ = x;
    anchor_flows_ = current_flows_ = flows;
    since_restart = 0;
  }

  void step() {
    const std::size_t k = problem_.k;
    const double pull = 1 / static_cast<double>(++since_restart + 1);
    std::vector<double> reflected = problem_.charges(current_flows_);
    for (std::size_t vertex = 0; vertex < step_.size(); ++vertex) {
      const std::size_t at = vertex * k;
      for (std::size_t i = at; i < at + k; ++i) x[i] = current_x_[i] - step_[vertex] * reflected[i];
      project_onto_simplex({&x[at], k});
      for (std::size_t i = at; i < at + k; ++i) {
        reflected[i] = 2 * x[i] - current_x_[i];
        current_x_[i] = reflected[i] + pull * (anchor_x_[i] - reflected[i]);
      }
    }
    std::size_t at = 0;
    for (const Relaxation::Link& link : problem_.links) {
      const double* from = &reflected[link.from * k];
      const double* to = &reflected[link.to * k];
      const double weight = link.weight;
#pragma omp simd
      for (std::size_t i = 0; i < k; ++i) {
        const double old = current_flows_[at + i];
        const double moved = old + kBalance / 2 * weight * (from[i] - to[i]);
        const double capped = moved < weight ? moved : weight;
        const double flow = capped > 0 ? capped : 0;
        flows[at + i] = flow;
        current_flows_[at + i] = (1 - pull) * (2 * flow - old) + pull * anchor_flows_[at + i];
      }
      at += k;
    }
  }

  std::vector<double> x;
  std::vector<double> flows;
  std::size_t since_restart = 0;

 private:
  static constexpr double kBalance = 2;  // Of the dual step against the primal one.

  const Relaxation& problem_;
  std::vector<double> step_;
  std::vector<double> current_x_;
  std::vector<double> current_flows_;
  std::vector<double> anchor_x_;
  std::vector<double> anchor_flows_;
};

}  // namespace

void approach_optimum(Relaxation& relaxation, const std::function<bool(double, std::size_t)>& is_enough,
                      const Control& control) {
  constexpr std::size_t kStepsPerCheck = 32;
  HybridGradient method(relaxation);
  double best_primal = relaxation.primal_value(relaxation.x);
  double best_dual = relaxation.dual_value(relaxation.flows);
  double gap_at_restart = best_primal - best_dual;
  const auto relative_gap = [&] { return (best_primal - best_dual) / std::max(best_primal, 1e-300); };
  double next_gap = 1e-2;
  std::size_t next_steps = 512;
  for (std::size_t steps = 1; !control.should_stop(); ++steps) {
    method.step();
    if (steps % kStepsPerCheck != 0) continue;
    const double primal = relaxation.primal_value(method.x);
    const double dual = relaxation.dual_value(method.flows);
    if (primal < best_primal) relaxation.x = method.x;
    if (dual > best_dual) relaxation.flows = method.flows;
    best_primal = std::min(best_primal, primal);
    best_dual = std::max(best_dual, dual);
    control.report(fmt::format("relaxation: step {}, relative gap {:.1e}", steps, relative_gap()));
    if (relative_gap() < next_gap || steps >= next_steps) {
      if (is_enough(relative_gap(), steps)) return;
      while (next_gap > relative_gap() && next_gap > 1e-20) next_gap /= 10;
      next_steps = std::max(next_steps, 2 * steps);
    }
    if (primal - dual > 0.2 * gap_at_restart && 3 * method.since_restart < steps) continue;
    gap_at_restart = primal - dual;
    method.restart();
  }
}

}  // namespace cutdensity
