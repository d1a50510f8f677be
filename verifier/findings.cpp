#include "verifier/findings.hpp"

namespace cutdensity {

void Findings::offer(const Witness& candidate) {
  if (!witness || candidate.density > witness->density) witness = candidate;
}

void Findings::offer_upper(const std::optional<Exact>& bound) {
  if (bound && (!upper || *bound < *upper)) upper = bound;
}

void Findings::merge(const Findings& later) {
  if (later.witness) offer(*later.witness);
  if (is_improved_by(later)) {
    notes = later.notes;
    parts = later.parts;
    grid = later.grid;
  }
  offer_upper(later.upper);
  stopped = stopped || later.stopped;
}

bool Goal::proved_by(const Findings& findings) const { return claim && findings.upper && *findings.upper <= *claim; }

bool Goal::refuted_by(const Findings& findings) const {
  return claim && findings.witness && findings.witness->density > *claim;
}

bool Goal::met_by(const Findings& findings) const {
  if (claim && !proved_by(findings) && !refuted_by(findings)) return false;
  return !tolerance ||
         (findings.upper && findings.witness && *findings.upper - findings.witness->density <= *tolerance);
}

std::optional<Exact> finite_bound(double upper) {
  if (!std::isfinite(upper)) return std::nullopt;
  return Exact::from_double(upper);
}

}  // namespace cutdensity
