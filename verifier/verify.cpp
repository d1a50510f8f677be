#include "verifier/verify.hpp"

#include "densities/paper_family.hpp"
#include "verifier/adaptive/adaptive_method.hpp"
#include "verifier/crude_bounds.hpp"
#include "verifier/exact_method.hpp"
#include "verifier/grid/grid_method.hpp"
#include "verifier/steering/witness.hpp"

namespace cutdensity {
namespace {

void check_options(const Mixture& mixture, const VerifyOptions& options) {
  if (options.grid_bits < kFewestGridBits || options.grid_bits > kMostGridBits)
    throw InputError("the grid takes 4 to 20 bits");
  if (options.tolerance && options.tolerance->sign() <= 0) throw InputError("the tolerance must be above 0");
  resolve(options.vector_path);
  mixture.require_finishes(options.terminals);
  std::optional<std::string> obstacle;
  if (options.method == Method::grid) obstacle = outside_paper_family(mixture);
  if (options.method == Method::exact) obstacle = exact_method_obstacle(mixture);
  if (obstacle)
    throw InputError("the " + name_of(options.method) + " method does not apply to this mixture: " + *obstacle +
                     "; use --method adaptive");
}

/// The methods that apply, likely fastest first.
std::vector<Method> methods_for(const Mixture& mixture, const VerifyOptions& options) {
  if (options.method != Method::automatic) return {options.method};
  if (outside_paper_family(mixture)) return {Method::adaptive};
  // The exact and adaptive methods pay for each pair of pieces, and the latter for each 1/b others too.
  constexpr std::size_t kFewKnots = 64;
  const bool few_knots = mixture.knots().size() <= kFewKnots;
  std::vector<Method> methods = {Method::adaptive, Method::grid};
  if (!few_knots || (options.terminals.is_any() && 4 * linear_range(mixture) < 1)) std::swap(methods[0], methods[1]);
  if (!exact_method_obstacle(mixture)) methods.insert(few_knots ? methods.begin() : methods.end(), Method::exact);
  return methods;
}

Findings run_method(Method method, const Mixture& mixture, const Goal& goal, const VerifyOptions& options,
                    const Control& control) {
  if (method == Method::exact) return run_exact_method(mixture, goal, control);
  if (method == Method::grid)
    return run_grid_method(mixture, goal.terminals, options.grid_bits, options.vector_path, control);
  ProofHost alone;
  return run_adaptive_method(mixture, goal, options.vector_path, options.host != nullptr ? *options.host : alone,
                             control);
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

  Verification result;
  Findings findings;
  const bool unbounded = is_unbounded(mixture, goal.terminals);
  try {
    const std::vector<Method> methods = methods_for(mixture, options);
    result.method = methods.front();
    if (unbounded) {
      findings.notes.emplace_back(
          "The cut density is unbounded, so no claim holds: a kleinberg-tardos density, or that of a last stage, "
          "starts at 0.");
      findings.offer(witness_above(mixture, goal.claim.value_or(2), control));
    }
    for (const Method method : methods) {
      if (unbounded || findings.stopped || goal.met_by(findings)) break;
      Findings found = run_method(method, mixture, goal, options, control);
      if (method != Method::adaptive && !goal.terminals.is_any())
        found.notes.push_back(
            "The " + name_of(method) +
            " method's upper bound is the one for any number of terminals, but for the single threshold's 1 - 1/k.");
      if (findings.is_improved_by(found)) result.method = method;
      findings.merge(found);
    }
  } catch (const Interrupted&) {
    findings.stopped = true;
  }
  if (!findings.witness) findings.offer(WitnessMaker(mixture, goal.terminals).at({Exact(1, 7), Exact(2, 7)}, 3));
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
