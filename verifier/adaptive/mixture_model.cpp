#include "verifier/adaptive/mixture_model.hpp"

namespace cutdensity {

ModelTables::ModelTables(const Workplace& workplace, Reduction given)
    : reduction(std::move(given)), lanes(workplace, reduction) {
  // The degree for each number of variables. It falls because the number of monomials grows.
  constexpr std::array<std::size_t, kMaxVariables + 1> kDegrees = {0, 0, 6, 5, 4, 4, 4, 3, 3, 3, 3};
  const std::size_t most = reduction.most_coordinates + (reduction.has_squares() ? 1 : 0);
  for (std::size_t variables = reduction.keeps_all() ? most : 2; variables <= most; ++variables)
    bases_[variables].emplace(variables, kDegrees[variables]);
}

MixtureModeller::MixtureModeller(const ModelTables& tables) : tables_(tables) {
  for (const SchemeLanes::Group& group : tables.lanes.groups) gathered_.emplace_back(group);
}

void MixtureModeller::build_majorant(const Region& region, const Box& box, TaylorModel& out) {
  const Reduction& reduction = tables_.reduction;
  const Monomials& basis = tables_.basis(region.dimension(reduction));
  std::optional<ModelPool>& pool = pools_[basis.variables];
  const ModelRequest request = {reduction, region, box, rest_on(box, region, reduction),
                                pool ? *pool : pool.emplace(basis)};
  sum_.coefficients.assign(basis.size(), {});
  sum_.error = sum_.size = {};
  sources_.clear();
  for (GatheredLanes& lanes : gathered_) {
    for (const LaneBlock& block : lanes.in(region))
      sources_.push_back({&block, lanes.family().add_block(request, block, sum_)});
  }
  sum_.total(basis, out);
  for (const DirectModel& add : tables_.lanes.direct) add(request, out);
  if (tables_.lanes.unmodelled != 0) out.add(0, 0, tables_.lanes.unmodelled);
  if (!std::isfinite(out.error + out.norm())) {
    out.coefficients.assign(basis.size(), 0);
    out.error = kInfinity;
  }
}

}  // namespace cutdensity
