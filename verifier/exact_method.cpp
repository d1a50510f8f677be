#include "verifier/exact_method.hpp"

#include "base/numeric/quadratic_maximum.hpp"
#include "verifier/patch.hpp"

namespace cutdensity {
namespace {

struct Summit {
  Patch patch;
  PlanePoint at;
  Exact value;
};

Summit summit_of(const Patch& patch, const CaseBound& formula, const PaperMixture& mixture) {
  const Piece& first = mixture.phi[patch.first];
  const Piece& second = mixture.phi[patch.second];
  const Polynomial a = formula.term(0, first);
  const Polynomial b = formula.term(1, second);
  const Polynomial& c = formula.bound.sum;
  if (std::max({a.size(), b.size(), c.size()}) > 3 || !formula.bound.moment0.is_zero() ||
      !formula.bound.moment1.is_zero()) {
    throw std::logic_error("the exact method was given a bound that is not quadratic");
  }
  const Quadratic q = {a[0] + b[0] + c[0], a[1] + c[1], b[1] + c[1], a[2] + c[2], 2 * c[2], b[2] + c[2]};
  const Polygon box = {
      {first.from, second.from}, {first.to, second.from}, {first.to, second.to}, {first.from, second.to}};
  const PlanePoint at = maximize(q, clip(clip(box, 1, -1, 0), 1, 1, formula.sum_limit));
  return {patch, at, q(at)};
}

Summit summit_of(const CaseBound& formula, const PaperMixture& mixture, const Control& control) {
  std::optional<Summit> best;
  for (std::size_t first = 0; first < mixture.phi.size(); ++first) {
    control.report(formula.name + ": piece " + std::to_string(first + 1) + " of " + std::to_string(mixture.phi.size()));
    for (std::size_t second = first; second < mixture.phi.size(); ++second) {
      if (!has_inside({first, second}, formula, mixture)) continue;
      control.throw_if_stopped();
      Summit summit = summit_of({first, second}, formula, mixture);
      if (!best || summit.value > best->value) best = std::move(summit);
    }
  }
  return best.value();
}

}  // namespace

std::optional<std::string> exact_method_obstacle(const Mixture& mixture) {
  if (auto reason = outside_paper_family(mixture)) return reason;
  const PaperMixture paper = as_paper_mixture(mixture);
  if (!paper.independent.is_zero()) return "independent thresholds put exponentials in its bounds";
  for (const Piece& piece : paper.phi) {
    if (piece.polynomial.size() > 3)
      return "its single-threshold density has degree " + std::to_string(piece.polynomial.size() - 1) + ", above 2";
  }
  return std::nullopt;
}

Findings run_exact_method(const Workplace& workplace, const Goal& goal) {
  PaperMixture paper = as_paper_mixture(workplace.mixture, workplace.control);
  paper.terminals = goal.terminals;
  const std::vector<CaseBound> cases = occurring_cases(paper);
  Findings findings;
  std::vector<Summit> summits;
  Exact upper;
  for (const CaseBound& formula : cases) {
    summits.push_back(summit_of(formula, paper, workplace.control));
    findings.parts.push_back({formula.name, summits.back().value});
    upper = std::max(upper, summits.back().value);
  }
  findings.upper = upper;

  // The supremum may be a limit at a jump. Close in on it for as long as that helps.
  constexpr int kFirstDigits = 12;
  constexpr int kMostDigits = 4000;  // More than a claim can have.
  Witnesses witnesses(workplace.mixture, goal.terminals);
  for (int digits = kFirstDigits; digits < kMostDigits; digits *= 2) {
    const std::optional<Witness> before = witnesses.best();
    for (std::size_t i = 0; i < cases.size(); ++i)
      seek_witness_in(summits[i].patch, cases[i], paper, summits[i].at, digits, workplace.steering, witnesses);
    findings.witness = witnesses.best();
    if (goal.met_by(findings) || !findings.witness) break;
    if (before && 2 * (upper - findings.witness->density) >= upper - before->density) break;
  }
  return findings;
}

}  // namespace cutdensity
