#include "verifier/steering/plans.hpp"

#include "verifier/crude_bounds.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kModelsForLoosePlan = 400'000;

/// Plans that keep only the large coordinates. A loose one gets a fixed amount of work, as more may gain nothing.
std::vector<Attempt> reduced_attempts(const Mixture& mixture, Terminals terminals) {
  const Exact linear = linear_range(mixture);
  const bool any = terminals.is_any();
  if (any && linear >= Exact(1, 5)) return {{{terminals, linear}}};
  std::vector<Attempt> attempts;
  for (const Exact& alpha : {Exact(1, 3), Exact(1, 5), Exact(1, 8)}) {
    attempts.push_back({{terminals, alpha, true}, false, false, (attempts.empty() ? 5 : 1) * kModelsForLoosePlan});
  }
  if (linear < Exact(1, 8) || linear >= Exact(1, 3)) return attempts;
  return {{attempts[0].plan, false, true, kModelsForLoosePlan / 8}, {{terminals, linear, !any}, any}};
}

/// The witness is so close to the candidate that it loses little of the margin or the tolerance.
int witness_digits(const Goal& goal, double value) {
  double room = goal.tolerance ? goal.tolerance->approximate() : 1;
  if (goal.claim) room = std::min(room, std::abs(value - goal.claim->approximate()));
  int digits = 9;
  for (double loss = 1e-6; digits < 18 && loss > room; loss /= 10) ++digits;
  return digits;
}

SmoothSet set_of(const Region& region, const Reduction& reduction) {
  SmoothSet set;
  set.sum_is_reached = reduction.keeps_all();
  for (std::size_t l = 0; l < region.variables; ++l) {
    set.lower.push_back(reduction.knots[region.cells[l]]);
    set.upper.push_back(reduction.knots[region.cells[l] + 1]);
    set.ascending.push_back(region.ascending()[l]);
  }
  return set;
}

/// Turns the lump into coordinates of size alpha and one smaller, as far as the point has room.
void add_lump(EdgePoint& point, const Exact& alpha, double lump) {
  for (double left = lump / alpha.approximate(); left > 1e-6 && (point.terminals.is_any() || point.rest_count() > 1);
       left -= 1) {
    const Exact size = alpha * Exact::from_double(std::sqrt(std::min(left, 1.0)));
    point.at.push_back(std::min(size, point.rest()).round(1'000'000, Rounding::down));
  }
}

}  // namespace

std::vector<Attempt> attempts_for(const Mixture& mixture, const Goal& goal) {
  const std::int64_t k = goal.terminals.count();
  const bool enumerable = !enumerable_or_any(goal.terminals).is_any();
  std::vector<Attempt> attempts =
      enumerable ? std::vector<Attempt>{{{goal.terminals, 0}}} : reduced_attempts(mixture, goal.terminals);
  if (!goal.claim) std::erase_if(attempts, [](const Attempt& attempt) { return attempt.is_shortcut; });

  // How far a loose plan closes in depends on the witness, which is better the second time.
  if (k != 0 && !enumerable && attempts.back().most_models == SIZE_MAX) attempts.push_back(attempts.back());

  // A bound for any number holds for each. None can be below Chakarov and Makarychev's 1.2325.
  const bool serves_any = std::none_of(mixture.schemes().begin(), mixture.schemes().end(),
                                       [](const Scheme& scheme) { return scheme.traits().fixes_terminals; });
  if (k >= 5 && (goal.claim > Exact(493, 400) || !enumerable) && serves_any && !is_unbounded(mixture, {})) {
    const Exact linear = linear_range(mixture);
    const Plan plan = linear >= Exact(1, 8) ? Plan{{}, linear} : Plan{{}, Exact(1, 3), true};
    if (goal.claim > Exact(493, 400) && (!enumerable || (k - 1) * plan.alpha >= 1))
      attempts.insert(attempts.begin(), {plan, false, true});
    if (!enumerable && !goal.claim) attempts.push_back({plan, linear >= Exact(1, 8), false, kModelsForLoosePlan});
  }

  // With many knots, runs of cells come first. Without a claim one such attempt gives a bound early.
  const std::size_t cells = mixture.knots().size() - 1;
  const Plan first = attempts[0].plan;
  std::vector<Attempt> coarse;
  for (std::size_t most = 12; cells > 100 && 3 * most < cells && (goal.claim || coarse.empty()); most *= 3)
    coarse.push_back({{first.terminals, first.alpha, first.lump, most}, false, true});
  attempts.insert(attempts.begin(), coarse.begin(), coarse.end());
  return attempts;
}

Plan best_plan(const Mixture& mixture, Terminals terminals) {
  if (!enumerable_or_any(terminals).is_any()) return {terminals, 0};
  const Exact linear = linear_range(mixture);
  if (linear < Exact(1, 8)) return {terminals, Exact(1, 5), true};
  return {terminals, linear, !terminals.is_any()};
}

Aim aim_for(const Goal& goal) {
  Aim aim;
  if (goal.claim)
    aim.claim = *goal.claim > power_of_ten(299) ? 1e299 : std::clamp(goal.claim->interval().lower(), -1e300, 1e300);
  if (goal.tolerance) aim.tolerance = std::min(*goal.tolerance, power_of_ten(299)).interval().lower();
  return aim;
}

void confirm(const Candidate& candidate, const Reduction& reduction, const Goal& goal, const WitnessMaker& maker,
             Findings& findings) {
  const SmoothSet set = set_of(candidate.region, reduction);
  std::vector<Exact> target;
  for (std::size_t l = 0; l < candidate.region.variables; ++l)
    target.push_back(set.lower[l] + (set.upper[l] - set.lower[l]) * (1 + Exact::from_double(candidate.at[l])) / 2);
  // Where the density is steep, the witness has to come closer.
  const int digits = witness_digits(goal, candidate.value);
  for (const int closer : {0, 6}) {
    Witness witness = maker.near(set, target, digits + closer);
    findings.offer(witness);
    if (witness.density >= Exact::from_double(candidate.value) - power_of_ten(2 - digits)) return;
    if (!reduction.lump || closer > 0) continue;
    add_lump(witness.point, reduction.alpha, (1 + candidate.at[candidate.region.variables]) / 2);
    findings.offer(maker.at(witness.point.at, digits));
  }
  // With k terminals the rest is not infinitely fine, so points farther from the boundary may do better.
  for (int coarse = 0; !reduction.keeps_all() && !goal.terminals.is_any() && coarse < digits; ++coarse)
    findings.offer(maker.near(set, target, coarse));
}

}  // namespace cutdensity
