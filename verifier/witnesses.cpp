#include "verifier/witnesses.hpp"

#include "densities/cut_density.hpp"

namespace cutdensity {

std::optional<Exact> Witnesses::offer_point(const EdgePoint& point) {
  Witness witness = {point, {}};
  try {
    point.validate();
    if ((!terminals_.is_any() && point.terminals != terminals_) || !point.is_generic(knots_)) return std::nullopt;
    witness.density = quick_cut_density(mixture_, point).lower;
  } catch (const InputError&) {
    return std::nullopt;
  }
  if (!best_ || witness.density > best_->density) best_ = witness;
  return witness.density;
}

}  // namespace cutdensity
