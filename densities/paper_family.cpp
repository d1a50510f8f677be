#include "densities/paper_family.hpp"

#include <map>

namespace cutdensity {
namespace {

/// What this very scheme counts as. It is never clocks_if_uniform.
PaperRole role_in_paper(const Scheme& scheme) {
  if (scheme.traits().paper_role != PaperRole::clocks_if_uniform) return scheme.traits().paper_role;
  const auto is_uniform = [](const Part& part) { return part.density.uniform_limit() == 1; };
  return std::all_of(scheme.parts.begin(), scheme.parts.end(), is_uniform) ? PaperRole::clocks : PaperRole::none;
}

/// Whether its thresholds must be uniform on [0, b].
bool needs_b(PaperRole role) {
  return role == PaperRole::descending_thresholds || role == PaperRole::independent_thresholds;
}

}  // namespace

std::optional<std::string> outside_paper_family(const Mixture& mixture) {
  std::optional<Exact> b;
  for (const Scheme& scheme : mixture.schemes()) {
    const PaperRole role = role_in_paper(scheme);
    if (role == PaperRole::none) return "it has a " + name_of(scheme.type) + " scheme";
    if (scheme.density.exponent()) return "it has a power density";
    if (!needs_b(role)) continue;
    const std::optional<Exact> limit = scheme.density.uniform_limit();
    if (!limit || (b && *b != *limit))
      return "its descending and independent thresholds are not all uniform on one range [0, b]";
    b = limit;
  }
  return std::nullopt;
}

PaperMixture as_paper_mixture(const Mixture& mixture, const Control& control) {
  if (const auto reason = outside_paper_family(mixture))
    throw InputError("the mixture is outside the paper's family: " + *reason);
  PaperMixture paper;
  std::map<Exact, Polynomial> change_at;
  for (const Scheme& scheme : mixture.schemes()) {
    control.throw_if_stopped();
    const PaperRole role = role_in_paper(scheme);
    if (role == PaperRole::clocks) paper.clocks += scheme.weight;
    if (role == PaperRole::descending_thresholds) paper.descending += scheme.weight;
    if (role == PaperRole::independent_thresholds) paper.independent += scheme.weight;
    if (needs_b(role)) paper.b = scheme.density.pieces().front().to;
    if (role != PaperRole::single_threshold) continue;
    for (const Piece& piece : scheme.density.pieces()) {
      const Polynomial weighted = scheme.weight * piece.polynomial;
      change_at[piece.from] = change_at[piece.from] + weighted;
      change_at[piece.to] = change_at[piece.to] - weighted;
    }
  }
  for (const Exact& knot : {Exact(), paper.b, Exact(1)}) change_at.try_emplace(knot);
  Polynomial current;
  for (auto knot = change_at.begin(); std::next(knot) != change_at.end(); ++knot) {
    control.throw_if_stopped();
    current = current + knot->second;
    paper.phi.push_back({knot->first, std::next(knot)->first, current});
  }
  return paper;
}

}  // namespace cutdensity
