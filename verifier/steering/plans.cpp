#include "verifier/steering/plans.hpp"

#include "densities/formula/formula.hpp"
#include "verifier/crude_bounds.hpp"

namespace cutdensity {
namespace {

/// A plan that is not tight gets a fixed amount of work, as more may gain nothing. This is some seconds.
constexpr std::size_t kModelsForLoosePlan = 400'000;

/// A mixture with more has come from a search. Its densities bend so much that a larger alpha proves nothing.
constexpr std::size_t kMostPartsForShortcut = 100;

/// The densities that must be looked at one by one.
std::size_t count_parts(const Mixture& mixture) {
  std::size_t parts = 0;
  for (const Scheme& scheme : mixture.schemes()) parts += scheme.traits().fixes_terminals ? 1 : scheme.parts.size();
  return parts;
}

/// With alpha = 1/n, at most n + 1 coordinates are kept. The time grows steeply with that.
Exact cheap_alpha() { return {1, 3}; }
Exact moderate_alpha() { return {1, 5}; }
Exact smallest_alpha() { return {1, 8}; }

Plan with_squares(Terminals terminals, const Exact& alpha) {
  return {.terminals = terminals, .alpha = alpha, .rest = RestModel::total_and_squares};
}

/// Keeps the coordinates above the linear range. For k terminals the squares tell how few can share the rest.
Plan linear_plan(Terminals terminals, const Exact& linear) {
  return terminals.is_any() ? Plan{.alpha = linear} : with_squares(terminals, linear);
}

/// Plans that keep only the large coordinates.
std::vector<Attempt> reduced_attempts(const Mixture& mixture, Terminals terminals) {
  const Exact linear = linear_range(mixture);
  if (terminals.is_any() && linear >= moderate_alpha()) return {{.plan = linear_plan(terminals, linear)}};
  const Plan cheap = with_squares(terminals, cheap_alpha());
  if (linear >= smallest_alpha() && linear < cheap_alpha()) {
    const Attempt tight = {.plan = linear_plan(terminals, linear), .is_tight = terminals.is_any()};
    if (count_parts(mixture) > kMostPartsForShortcut) return {tight};
    return {{.plan = cheap, .is_tight = false, .is_shortcut = true, .most_models = kModelsForLoosePlan / 8}, tight};
  }
  return {{.plan = cheap, .is_tight = false, .most_models = 5 * kModelsForLoosePlan},
          {.plan = with_squares(terminals, moderate_alpha()), .is_tight = false, .most_models = kModelsForLoosePlan},
          {.plan = with_squares(terminals, smallest_alpha()), .is_tight = false, .most_models = kModelsForLoosePlan}};
}

/// A bound for any number of terminals holds for each, and from five on it may be the cheaper one.
void add_attempts_for_any(const Mixture& mixture, const Goal& goal, std::vector<Attempt>& attempts) {
  const std::int64_t k = goal.terminals.count();
  if (k < 5 || mixture.has_formula() || mixture.fixes_terminals() || is_unbounded(mixture, {})) return;
  const Exact least_for_any(493, 400);  // Chakarov and Makarychev's lower bound, 1.2325.
  const bool enumerable = enumerable_or_any(goal.terminals) == goal.terminals;
  const Exact linear = linear_range(mixture);
  const bool is_tight = linear >= smallest_alpha();
  const Plan plan = is_tight ? linear_plan({}, linear) : with_squares({}, cheap_alpha());
  if (goal.claim > least_for_any && (!enumerable || (k - 1) * plan.alpha >= 1))
    attempts.insert(attempts.begin(), {.plan = plan, .is_tight = false, .is_shortcut = true});
  if (!enumerable && !goal.claim)  // Before the counting that may go on for long.
    attempts.insert(attempts.end() - (attempts.back().counting_work ? 1 : 0),
                    {.plan = plan, .is_tight = is_tight, .most_models = kModelsForLoosePlan});
}

/// Merging the rest is loose for a fixed k, and where an F bends near 0. Counting is not, and for a small mixture it is
/// quick too. So it comes before the first loose plan, and again after the last.
void add_counting_attempts(const Mixture& mixture, const Goal& goal, std::vector<Attempt>& attempts) {
  constexpr std::size_t kFewParts = 16;
  constexpr double kSomeSeconds = 2e6;
  const bool is_tight = goal.terminals.is_any() && attempts.back().is_tight;
  if (is_tight && !mixture.has_formula()) return;
  // A tolerance that counting cannot reach is mostly the default. A rough bound is then better than a long wait.
  const bool is_in_reach = goal.claim || goal.tolerance >= Exact(1, 500'000);
  if (is_in_reach) attempts.push_back({.plan = {}, .counting_work = kInfinity});
  if (count_parts(mixture) > kFewParts) return;
  const auto is_loose = [](const Attempt& attempt) { return !attempt.is_tight && !attempt.is_shortcut; };
  attempts.insert(std::find_if(attempts.begin(), attempts.end() - (is_in_reach ? 1 : 0), is_loose),
                  Attempt{.plan = {}, .counting_work = kSomeSeconds / (is_in_reach ? 1 : 4)});
}

/// With many knots, runs of cells come first. Without a claim one such attempt gives a bound early.
std::vector<Attempt> coarse_attempts(const Mixture& mixture, const Goal& goal, Plan plan) {
  constexpr std::size_t kManyCells = 100;
  constexpr std::size_t kFirstCells = 12;
  constexpr std::size_t kGrowth = 3;
  const std::size_t cells = mixture.knots().size() - 1;
  std::vector<Attempt> attempts;
  for (plan.most_cells = kFirstCells; cells > kManyCells && kGrowth * plan.most_cells < cells;
       plan.most_cells *= kGrowth) {
    attempts.push_back({.plan = plan, .is_tight = false, .is_shortcut = true});
    if (!goal.claim) break;
  }
  return attempts;
}

}  // namespace

// In a formula, the rest can lie below u, and so keep out of a sum or product over what is above.
bool merges_rest(const Scheme& scheme, std::size_t part) {
  if (!scheme.formula) return scheme.traits().merges_rest;
  const Term& term = scheme.formula->term;
  for (const NodeId id : term.needed_for(term.root, Term::Bodies::included)) {
    if (!term[id].is_over_others() || term[id].among == Among::above) continue;
    for (const NodeId inner : term.needed_for(id, Term::Bodies::included)) {
      if (term[inner].reading.place == Place::other && term[inner].reading.curve == part) return true;
    }
  }
  return false;
}

Exact linear_range(const Mixture& mixture) {
  Exact alpha = 1;
  for (const Scheme& scheme : mixture.schemes()) {
    for (std::size_t part = 0; part < scheme.parts.size(); ++part) {
      if (!merges_rest(scheme, part)) continue;
      const Piece& first = scheme.parts[part].density.pieces().front();
      alpha = std::min(alpha, first.polynomial.size() <= 1 ? first.to : Exact());
    }
  }
  return alpha;
}

std::vector<Attempt> attempts_for(const Mixture& mixture, const Goal& goal) {
  std::vector<Attempt> attempts;
  if (enumerable_or_any(goal.terminals).is_any()) {
    attempts = reduced_attempts(mixture, goal.terminals);
    if (!goal.claim) std::erase_if(attempts, [](const Attempt& attempt) { return attempt.is_shortcut; });
    // How far a loose plan closes in depends on the witness, which is better the second time.
    if (!goal.terminals.is_any() && attempts.back().most_models == SIZE_MAX) attempts.push_back(attempts.back());
  } else {
    attempts.push_back({.plan = {.terminals = goal.terminals}});
  }
  const Plan own = attempts.front().plan;
  if (!own.keeps_all()) add_counting_attempts(mixture, goal, attempts);
  add_attempts_for_any(mixture, goal, attempts);
  std::vector<Attempt> all =
      coarse_attempts(mixture, goal, attempts.front().counting_work ? own : attempts.front().plan);
  all.insert(all.end(), attempts.begin(), attempts.end());
  return all;
}

Plan best_plan(const Mixture& mixture, Terminals terminals) {
  if (!enumerable_or_any(terminals).is_any()) return {.terminals = terminals};
  const Exact linear = linear_range(mixture);
  return linear < smallest_alpha() ? with_squares(terminals, moderate_alpha()) : linear_plan(terminals, linear);
}

}  // namespace cutdensity
