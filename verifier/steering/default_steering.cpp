#include "verifier/steering/default_steering.hpp"

#include "densities/paper_family.hpp"
#include "verifier/steering/box_search.hpp"
#include "verifier/steering/counting/case_search.hpp"
#include "verifier/steering/gauss_rule.hpp"
#include "verifier/steering/plans.hpp"
#include "verifier/steering/rounds.hpp"
#include "verifier/steering/witness_search.hpp"

namespace cutdensity {

// The exact and adaptive methods pay for each pair of pieces, and the latter for each 1/b others too.
std::vector<Method> DefaultSteering::methods(const Mixture& mixture, Terminals terminals) const {
  constexpr std::size_t kFewKnots = 64;
  if (outside_paper_family(mixture)) return {Method::adaptive};
  if (mixture.knots().size() > kFewKnots) return {Method::grid, Method::adaptive, Method::exact};
  if (terminals.is_any() && 4 * linear_range(mixture) < 1) return {Method::exact, Method::grid, Method::adaptive};
  return {Method::exact, Method::adaptive, Method::grid};
}

void DefaultSteering::lead(AdaptiveProof& proof) const { make_attempts(proof); }

SearchReport DefaultSteering::search(Cover& cover, const SearchOrders& orders) const {
  constexpr std::size_t kModelsPerTask = 8;  // Enough to reuse the region's tables, and few enough to share the work.
  return search_boxes(cover, orders, kModelsPerTask);
}

CountedPoint DefaultSteering::search_case(CaseWork& work, const SearchOrders& orders) const {
  return work_on_case(work, orders);
}

Quadrature DefaultSteering::quadrature_rule(double growth, std::size_t degree) const {
  return gauss_rule_for(growth, degree);
}

void DefaultSteering::seek_witness(const SmoothSet& set, const std::vector<Exact>& target, int digits,
                                   Witnesses& witnesses) const {
  offer_with_variants(point_near(set, target, digits, witnesses), digits, witnesses);
}

// With F like u^p near 0, the density at (u, 2u) and an even rest grows like 1/u.
// Long stages before the last can put that out of reach.
void DefaultSteering::seek_witness_above(const Exact& height, Witnesses& witnesses, const Control& control) const {
  constexpr int kMostDigits = 20'000;
  for (int digits = 2;; digits += 1 + digits / 4) {
    const Exact u = power_of_ten(-digits);
    if (witnesses.offer(generic_point({u, 2 * u}, digits + 2, witnesses)) > height || digits > kMostDigits) return;
    control.throw_if_stopped();
  }
}

const Steering& default_steering() {
  static const DefaultSteering steering;
  return steering;
}

}  // namespace cutdensity
