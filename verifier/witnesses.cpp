#include "verifier/witnesses.hpp"

#include "densities/cut_density.hpp"

namespace cutdensity {

std::optional<Exact> Witnesses::offer(const std::vector<Exact>& coordinates) {
  Witness witness = {{coordinates, terminals_}, {}};
  try {
    witness.point.validate();
  } catch (const InputError&) {
    return std::nullopt;
  }
  if (!witness.point.is_generic(knots_)) return std::nullopt;
  witness.density = cut_density(mixture_, witness.point).lower;
  if (!best_ || witness.density > best_->density) best_ = witness;
  return witness.density;
}

}  // namespace cutdensity
