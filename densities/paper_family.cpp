#include "densities/paper_family.hpp"

#include <map>

namespace cutdensity {
namespace {

bool is_uniform_type(SchemeType type) {
  return type == SchemeType::descending_thresholds || type == SchemeType::independent_thresholds;
}

/// With uniform thresholds S is 1, so Kleinberg-Tardos rounding has the clocks' density 2 - u1 - u2.
bool acts_as_clocks(const Scheme& scheme) {
  const auto is_uniform = [](const Part& part) { return part.density.uniform_limit() == 1; };
  return scheme.parts.empty() ||
         (scheme.traits().repeats && std::all_of(scheme.parts.begin(), scheme.parts.end(), is_uniform));
}

}  // namespace

std::optional<std::string> outside_paper_family(const Mixture& mixture) {
  std::optional<Exact> b;
  for (const Scheme& scheme : mixture.schemes()) {
    if (acts_as_clocks(scheme)) continue;
    if (!is_uniform_type(scheme.type) && scheme.type != SchemeType::single_threshold)
      return "it has a " + name_of(scheme.type) + " scheme";
    if (scheme.density.exponent()) return "it has a power density";
    if (!is_uniform_type(scheme.type)) continue;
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
  paper.descending = mixture.weight_of(SchemeType::descending_thresholds);
  paper.independent = mixture.weight_of(SchemeType::independent_thresholds);

  std::map<Exact, Polynomial> change_at;
  for (const Scheme& scheme : mixture.schemes()) {
    control.throw_if_stopped();
    if (acts_as_clocks(scheme)) paper.clocks += scheme.weight;
    if (is_uniform_type(scheme.type)) paper.b = scheme.density.pieces().front().to;
    if (scheme.type != SchemeType::single_threshold) continue;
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
