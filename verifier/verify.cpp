#include "verifier/verify.hpp"

#include "densities/formula/formula.hpp"
#include "densities/paper_family.hpp"
#include "verifier/adaptive/adaptive_method.hpp"
#include "verifier/crude_bounds.hpp"
#include "verifier/exact_method.hpp"
#include "verifier/grid/grid_method.hpp"

namespace cutdensity {
namespace {

std::optional<std::string> obstacle_to(Method method, const Mixture& mixture) {
  if (method == Method::grid) return outside_paper_family(mixture);
  if (method == Method::exact) return exact_method_obstacle(mixture);
  if (method == Method::adaptive) return std::nullopt;
  return "it is no method";
}

void check_options(const Mixture& mixture, const VerifyOptions& options) {
  if (options.grid_bits < kFewestGridBits || options.grid_bits > kMostGridBits)
    throw InputError("the grid takes 4 to 20 bits");
  if (options.tolerance && options.tolerance->sign() <= 0) throw InputError("the tolerance must be above 0");
  resolve(options.vector_path);
  mixture.require_finishes(options.terminals);
  if (options.method == Method::automatic) return;
  if (const std::optional<std::string> obstacle = obstacle_to(options.method, mixture))
    throw InputError("the " + name_of(options.method) + " method does not apply to this mixture: " + *obstacle +
                     "; use --method adaptive");
}

/// At least one, and all of them apply.
std::vector<Method> methods_for(const Workplace& workplace, const VerifyOptions& options) {
  if (options.method != Method::automatic) return {options.method};
  std::vector<Method> methods = workplace.steering.methods(workplace.mixture, options.terminals);
  std::erase_if(methods, [&](Method method) { return obstacle_to(method, workplace.mixture).has_value(); });
  return methods.empty() ? std::vector{Method::adaptive} : methods;
}

Findings run_method(Method method, const Workplace& workplace, const Goal& goal, const VerifyOptions& options) {
  ProofHost alone;
  if (method == Method::adaptive)
    return run_adaptive_method(workplace, goal, options.host != nullptr ? *options.host : alone);
  Findings found = method == Method::exact ? run_exact_method(workplace, goal)
                                           : run_grid_method(workplace, goal.terminals, options.grid_bits);
  if (!goal.terminals.is_any()) {
    found.notes.push_back(
        "The " + name_of(method) +
        " method's upper bound is the one for any number of terminals, but for the single threshold's 1 - 1/k.");
  }
  return found;
}

/// A result always has a witness. Where no method has found one, any point serves.
Witness any_witness(const Workplace& workplace, Terminals terminals) {
  constexpr int kDigits = 3;
  Witnesses witnesses(workplace.mixture, terminals);
  const SmoothSet triangle = {.lower = {0, 0}, .upper = {Exact(3, 7), Exact(3, 7)}, .ascending = {0, 1}};
  workplace.steering.seek_witness(triangle, {Exact(1, 7), Exact(2, 7)}, kDigits, witnesses);
  if (!witnesses.best() && workplace.mixture.has_formula())
    throw InputError("a formula has no value near u = (1/7, 2/7): it divides by 0, or is past 1e300");
  if (!witnesses.best()) throw std::logic_error("the steering offers no point of the simplex");
  return *witnesses.best();
}

/// The only place where a verdict is given. Both tests compare exact numbers.
Verdict verdict_of(const Goal& asked, const Findings& findings) {
  if (asked.proved_by(findings)) return Verdict::certified;
  if (asked.refuted_by(findings)) return Verdict::refuted;
  if (asked.claim || findings.stopped || !findings.upper || !asked.met_by(findings)) return Verdict::inconclusive;
  return Verdict::bounded;
}

/// Ten places, or more where the rounded bounds would no longer show what the exact ones do.
int places_for(const Goal& goal, const Findings& findings) {
  const Goal width_only = {std::nullopt, goal.tolerance, goal.terminals};
  for (int places = 10;; ++places) {
    Findings shown;
    shown.witness = {{}, findings.witness->density.round(power_of_ten(places), Rounding::down)};
    if (findings.upper) shown.upper = findings.upper->round(power_of_ten(places), Rounding::up);
    const bool shows_proof = goal.proved_by(shown) == goal.proved_by(findings) || findings.upper == goal.claim;
    const bool shows_width = width_only.met_by(shown) == width_only.met_by(findings);
    if (places >= 4000 || (shows_proof && shows_width && goal.refuted_by(shown) == goal.refuted_by(findings)))
      return places;
  }
}

}  // namespace

std::string name_of(Method method) {
  constexpr std::array<const char*, 4> kNames = {"auto", "grid", "exact", "adaptive"};
  return kNames.at(static_cast<std::size_t>(method));
}

std::string name_of(Verdict verdict) {
  constexpr std::array<const char*, 4> kNames = {"certified", "refuted", "inconclusive", "bounded"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

std::string Verification::lower_text() const { return witness.density.decimal(places, Rounding::down); }

std::string Verification::bound_text(const std::optional<Exact>& bound) const {
  return bound ? bound->decimal(places, Rounding::up) : "inf";
}

Verification verify(const Mixture& mixture, const VerifyOptions& options, const Control& control) {
  require_safe_floating_point();
  check_options(mixture, options);
  const Goal asked = {options.claim, options.tolerance, options.terminals};
  Goal goal = asked;
  if (!goal.claim && !goal.tolerance) goal.tolerance = Exact(1, 1'000'000);

  const Workplace workplace = {mixture, control, options.vector_path,
                               options.steering != nullptr ? *options.steering : default_steering()};
  const std::vector<Method> methods = methods_for(workplace, options);
  const bool unbounded = is_unbounded(mixture, goal.terminals);
  Verification result;
  result.method = methods.front();
  Findings findings;
  try {
    if (unbounded) {
      findings.notes.emplace_back(
          "The cut density is unbounded, so no claim holds: a kleinberg-tardos density, or that of a last stage, "
          "starts at 0.");
      Witnesses witnesses(mixture, goal.terminals);
      workplace.steering.seek_witness_above(goal.claim.value_or(2), witnesses, control);
      findings.witness = witnesses.best();
    }
    for (const Method method : methods) {
      if (unbounded || findings.stopped || goal.met_by(findings)) break;
      const Findings found = run_method(method, workplace, goal, options);
      if (findings.is_improved_by(found)) result.method = method;
      findings.merge(found);
    }
  } catch (const Interrupted&) {
    findings.stopped = true;
  }
  if (!findings.witness) findings.offer(any_witness(workplace, goal.terminals));
  if (findings.upper && *findings.upper < findings.witness->density)
    throw std::logic_error("an upper bound lies below a value of the density");

  // A run that was cut short reports the crude bound, but its verdict does not rest on it.
  result.verdict = verdict_of(asked, findings);
  if (findings.stopped && !unbounded) findings.merge(crude_findings(mixture, goal.terminals));
  if (findings.stopped) {
    findings.notes.emplace_back("Stopped by the time limit or an interrupt. The bounds reached so far are sound.");
  } else if (unbounded && result.verdict == Verdict::inconclusive && goal.claim) {
    findings.notes.emplace_back("No witness is given: a point above the claim has over 20,000 digits.");
  } else if (!unbounded && result.verdict == Verdict::inconclusive && goal.claim) {
    findings.notes.emplace_back("The claim lies between the bounds, and the methods tried cannot narrow them further.");
  } else if (!unbounded && !goal.met_by(findings) && (asked.tolerance || options.method != Method::grid)) {
    findings.notes.push_back("The tolerance " + goal.tolerance.value_or(0).text() + " was not reached.");
  } else if (!unbounded && !goal.tolerance && result.method == Method::adaptive &&
             !Goal{{}, Exact(1, 1'000'000), {}}.met_by(findings)) {
    findings.notes.emplace_back(kStoppedAtVerdict);
  }
  result.unbounded = unbounded;
  if (mixture.has_formula()) result.assumes = {kFormulaAssumption};
  result.claim = goal.claim;
  result.terminals = goal.terminals;
  result.places = places_for(goal, findings);
  result.witness = *findings.witness;
  result.upper = findings.upper;
  result.parts = std::move(findings.parts);
  result.notes = std::move(findings.notes);
  result.grid = findings.grid;
  return result;
}

}  // namespace cutdensity
