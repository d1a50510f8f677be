#include "verifier/adaptive/reduction.hpp"

namespace cutdensity {

Exact linear_range(const Mixture& mixture) {
  Exact alpha = 1;
  for (const Scheme& scheme : mixture.schemes()) {
    if (!scheme.traits().merges_rest) continue;
    for (const Part& part : scheme.parts) {
      const Piece& first = part.density.pieces().front();
      alpha = std::min(alpha, first.polynomial.size() <= 1 ? first.to : Exact());
    }
  }
  return alpha;
}

Reduction::Reduction(const Mixture& mixture, const Plan& plan) : Plan(plan), alpha_range(plan.alpha.interval()) {
  const std::vector<Exact> own = mixture.knots();
  const std::size_t stride = 1 + (own.size() - 2) / most_cells;
  is_coarse = stride > 1;
  for (std::size_t i = 0; i + 1 < own.size(); i += stride) knots.push_back(own[i]);
  knots.emplace_back(1);
  auto place = std::lower_bound(knots.begin(), knots.end(), alpha);
  if (*place != alpha) place = knots.insert(place, alpha);
  first_other_cell = static_cast<std::uint32_t>(place - knots.begin());

  // Fewer than 1/alpha coordinates can exceed alpha.
  const std::int64_t k = terminals.count();
  const std::int64_t kept = keeps_all() ? k : 1 + (1 / alpha).round(1, Rounding::up).to_integer();
  most_variables = static_cast<std::size_t>(kept);
  if (most_variables + (lump ? 1 : 0) > kMaxVariables || (keeps_all() ? k == 0 || lump : k != 0 && k <= kept))
    throw std::logic_error("the adaptive method cannot follow this plan");

  for (const Exact& knot : knots) at_knot.push_back(knot.interval());
  for (std::size_t cell = 0; cell + 1 < knots.size(); ++cell) {
    centre.push_back(((knots[cell] + knots[cell + 1]) / 2).interval());
    radius.push_back(((knots[cell + 1] - knots[cell]) / 2).interval());
  }
}

}  // namespace cutdensity
