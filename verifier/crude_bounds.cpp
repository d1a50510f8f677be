#include "verifier/crude_bounds.hpp"

#include "verifier/slopes.hpp"

namespace cutdensity {
namespace {

double largest_value(const ThresholdDensity& density) {
  if (density.exponent()) return density.exponent()->interval().upper();
  double largest = 0;
  for (const Piece& piece : density.pieces()) {
    const Polynomial& p = piece.polynomial;
    if (p.is_zero()) continue;
    const Interval range = p.size() <= 2 ? std::max(p(piece.from), p(piece.to)).interval()
                                         : range_of(enclose(centred(p, piece.from, piece.to)), {-1, 1}, 4);
    largest = larger_bound(largest, range.upper());
  }
  return largest;
}

}  // namespace

bool is_unbounded(const Mixture& mixture, Terminals terminals) {
  return terminals.is_any() &&
         std::any_of(mixture.schemes().begin(), mixture.schemes().end(), [](const Scheme& scheme) {
           return scheme.traits().repeats && scheme.parts.back().density.value(0, Side::right).is_zero();
         });
}

// Lemma (crude bound): an end is cut only if a threshold falls on it. A stage draws L thresholds for each terminal, on
// average. Of those of any stage, at most 1 / S come while the edge is still free. Clocks act as a stage with f = 1 and
// S = 1.
double crude_bound(const Scheme& scheme, Terminals terminals) {
  const bool is_clocks = scheme.traits().paper_role == PaperRole::clocks;
  if (scheme.formula || (scheme.parts.empty() && !is_clocks)) return kInfinity;
  Interval total = is_clocks ? 1.0 : 0.0;
  for (const Part& part : scheme.parts) {
    double draws = part.amount.interval().upper();
    if (scheme.traits().repeats) {
      const double while_free = (1.0 / Interval(least_distribution_sum(part.density, terminals))).upper();
      draws = &part == &scheme.parts.back() ? while_free : std::min(draws, while_free);
    }
    total += Interval(draws) * largest_value(part.density);
  }
  if (scheme.traits().fixes_terminals && !terminals.is_any()) total = total / static_cast<double>(terminals.count());
  return (2.0 * scheme.weight.interval() * total).upper();
}

Findings crude_findings(const Mixture& mixture, Terminals terminals) {
  Interval total;
  for (const Scheme& scheme : mixture.schemes()) total += crude_bound(scheme, terminals);
  Findings findings;
  findings.upper = finite_bound(total.upper());
  findings.parts = {{"each scheme at its largest", findings.upper}};
  return findings;
}

}  // namespace cutdensity
