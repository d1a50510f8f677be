#include "densities/case_bounds.hpp"

#include "base/numeric/exponential_moments.hpp"

namespace cutdensity {
namespace {

void add_scaled(SeparableBound& total, const Exact& weight, const SeparableBound& part) {
  total.first = total.first + weight * part.first;
  total.second = total.second + weight * part.second;
  total.sum = total.sum + weight * part.sum;
  total.first_phi += weight * part.first_phi;
  total.second_phi += weight * part.second_phi;
  total.moment0 += weight * part.moment0;
  total.moment1 = total.moment1 + weight * part.moment1;
}

CaseBound mix_lemmas(const std::string& name, Position position, const PaperMixture& mixture) {
  SeparableBound bound = single_threshold_bound(position, mixture.terminals);  // phi carries its own weight.
  add_scaled(bound, mixture.clocks, exponential_clocks_bound());
  add_scaled(bound, mixture.descending, descending_thresholds_bound(position, mixture.b));
  add_scaled(bound, mixture.independent, independent_thresholds_bound(position, mixture.b));
  return {name, position, bound, mixture.b, position.other_large ? 1 - mixture.b : Exact(1)};
}

}  // namespace

SeparableBound exponential_clocks_bound() {
  SeparableBound bound;
  bound.sum = {2, -1};
  return bound;
}

// u2 is always a rival of u1. A coordinate above b is a rival of whichever of them is below b.
// With no rival u2 still must not come last, and 1 - 1/k is at least the 1/2 that a rival would leave.
SeparableBound single_threshold_bound(Position position, Terminals terminals) {
  const Exact not_last = terminals.is_any() ? Exact(1) : 1 - Exact(1, terminals.count());
  SeparableBound bound;
  bound.first_phi = position.other_large && !position.first_large ? Exact(1, 3) : Exact(1, 2);
  bound.second_phi = position.other_large && !position.second_large ? Exact(1, 2) : not_last;
  return bound;
}

SeparableBound descending_thresholds_bound(Position position, const Exact& b) {
  const Exact f = 1 / b;
  SeparableBound bound;
  if (position.first_large) return bound;
  if (position.second_large) {
    bound.first = position.other_large ? Polynomial{0, 0, f.pow(3)} : Polynomial{0, f * f};  // u1^2/b^3 or u1/b^2
  } else if (position.other_large) {  // ((1 - (u2 - u1)/b) u1 + u2) / b^2
    const Exact half_cube = f.pow(3) / 2;
    bound.first = {0, f * f, 3 * half_cube};
    bound.second = {0, f * f, half_cube};
    bound.sum = {0, 0, -half_cube};
  } else {  // (2 - (u2 - u1)/b) / b
    bound.first = {2 * f, f * f};
    bound.second = {0, -f * f};
  }
  return bound;
}

SeparableBound independent_thresholds_bound(Position position, const Exact& b) {
  const Exact f = 1 / b;
  SeparableBound bound;
  if (position.first_large) return bound;
  if (position.other_large) {
    bound.sum = position.second_large ? Polynomial{f / 3} : Polynomial{f, -f * f / 6};
  } else {
    bound.moment0 = position.second_large ? f : 2 * f;
    bound.moment1 = position.second_large ? Polynomial{-f} : Polynomial{0, -f * f};
  }
  return bound;
}

bool CaseBound::admits(std::size_t end, const Piece& piece) const {
  return (piece.from >= b) == (end == 0 ? position.first_large : position.second_large);
}

Polynomial CaseBound::term(std::size_t end, const Piece& piece) const {
  return end == 0 ? bound.first + bound.first_phi * piece.polynomial
                  : bound.second + bound.second_phi * piece.polynomial;
}

Enclosure CaseBound::at(const Exact& u1, const Exact& u2, const Exact& phi1, const Exact& phi2) const {
  const Exact s = u1 + u2;
  const Exact algebraic =
      bound.first(u1) + bound.first_phi * phi1 + bound.second(u2) + bound.second_phi * phi2 + bound.sum(s);
  return Enclosure(algebraic) + integral_against_exponential({bound.moment0, bound.moment1(s)}, (1 - s) / b);
}

CaseBound case_one(const PaperMixture& mixture) { return mix_lemmas("Case I", {}, mixture); }
CaseBound case_two(const PaperMixture& mixture) { return mix_lemmas("Case II", {.other_large = true}, mixture); }
CaseBound case_three(const PaperMixture& mixture) { return mix_lemmas("Case III", {.second_large = true}, mixture); }
CaseBound case_four(const PaperMixture& mixture) {
  return mix_lemmas("Case IV", {.second_large = true, .other_large = true}, mixture);
}
CaseBound case_five(const PaperMixture& mixture) {
  return mix_lemmas("Case V", {.first_large = true, .second_large = true}, mixture);
}

std::vector<CaseBound> occurring_cases(const PaperMixture& mixture) {
  std::vector<CaseBound> cases = {case_one(mixture)};
  if (mixture.b < 1) cases.insert(cases.end(), {case_two(mixture), case_three(mixture)});
  if (2 * mixture.b < 1) cases.insert(cases.end(), {case_four(mixture), case_five(mixture)});
  return cases;
}

}  // namespace cutdensity
