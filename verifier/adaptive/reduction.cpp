#include "verifier/adaptive/reduction.hpp"

namespace cutdensity {
namespace {

/// Fewer than 1/alpha coordinates can exceed alpha, and u1 and u2 are kept besides.
Exact most_kept(const Plan& plan) {
  return plan.keeps_all() ? Exact(plan.terminals.count()) : 1 + (1 / plan.alpha).round(1, Rounding::up);
}

}  // namespace

bool Plan::is_feasible() const {
  if (alpha.sign() < 0 || alpha > 1 || most_cells == 0) return false;
  if (most_kept(*this) + (has_squares() ? 1 : 0) > kMaxVariables) return false;
  if (keeps_all()) return !terminals.is_any() && !has_squares();
  return terminals.is_any() || terminals.count() > most_kept(*this);
}

Reduction::Reduction(const Mixture& mixture, const Plan& plan) : Plan(plan), alpha_range(plan.alpha.interval()) {
  if (!is_feasible()) throw std::logic_error("the adaptive method cannot follow this plan");
  most_coordinates = static_cast<std::size_t>(most_kept(plan).to_integer());

  const std::vector<Exact> own = mixture.knots();
  const std::size_t stride = 1 + (own.size() - 2) / most_cells;
  is_coarse = stride > 1;
  for (std::size_t i = 0; i + 1 < own.size(); i += stride) knots.push_back(own[i]);
  knots.emplace_back(1);
  auto place = std::lower_bound(knots.begin(), knots.end(), alpha);
  if (*place != alpha) place = knots.insert(place, alpha);
  first_other_cell = static_cast<std::uint32_t>(place - knots.begin());

  for (const Exact& knot : knots) at_knot.push_back(knot.interval());
  for (std::size_t cell = 0; cell + 1 < knots.size(); ++cell) {
    centre.push_back(((knots[cell] + knots[cell + 1]) / 2).interval());
    radius.push_back(((knots[cell + 1] - knots[cell]) / 2).interval());
  }
}

Reduction Reduction::with_rest_spread_evenly(const Mixture& mixture, const Exact& alpha) {
  Reduction reduction(mixture, {.alpha = alpha});
  reduction.rest_is_spread_evenly = true;
  return reduction;
}

}  // namespace cutdensity
