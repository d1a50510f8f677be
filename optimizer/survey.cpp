#include "optimizer/survey.hpp"

#include "numeric/model_bound.hpp"
#include "verifier/adaptive/branch_and_bound.hpp"

namespace cutdensity::search {
namespace {

std::vector<double> cell_centres(const Reduction& reduction, const Region& region) {
  std::vector<double> centres;
  for (std::size_t l = 0; l < region.variables; ++l) centres.push_back(reduction.centre[region.cells[l]].midpoint());
  return centres;
}

/// A mixture with a jump at every knot of the space.
Mixture with_every_knot(const Space& space) {
  std::vector<Piece> pieces;
  for (std::size_t cell = 0; cell < space.cells(); ++cell)
    pieces.push_back({space.knots()[cell], space.knots()[cell + 1], {Exact(1 + cell % 2)}});
  return Mixture({{SchemeType::single_threshold, 1, ThresholdDensity::from_pieces(pieces, std::nullopt)}});
}

}  // namespace

Survey survey(const Space& space, const Mixture& mixture, double level, const Control& control) {
  Survey result;
  result.highest = level;
  try {
    BranchAndBound search(mixture, space.terminals(), space.alpha(), VectorPath::best, control);
    if (!search.usable()) return result;
    std::vector<Candidate> high;
    while (!search.finished()) {
      control.throw_if_stopped();
      for (const Candidate& candidate : search.run_round({level, std::nullopt, 1e-8}, false)) {
        if (candidate.value > level) high.push_back(candidate);
      }
    }
    std::stable_sort(high.begin(), high.end(),
                     [](const Candidate& a, const Candidate& b) { return a.value > b.value; });
    for (const Candidate& candidate : high) {
      result.high.push_back(space.probe(candidate.region, search.coordinates_of(candidate),
                                        cell_centres(search.reduction(), candidate.region)));
    }
    result.highest = std::max(level, search.best().value);
    result.complete = true;
  } catch (const Interrupted&) {
    result.complete = false;
  }
  return result;
}

std::vector<Probe> starting_probes(const Space& space, Random& random) {
  const Reduction reduction(with_every_knot(space), space.terminals(), space.alpha());
  RegionSource regions(reduction);
  std::vector<Probe> probes;
  while (const std::optional<Region> region = regions.next()) {
    const Box box = Box::whole(region->variables);
    Conditions conditions = order_on(box, *region);
    Affine rest = rest_on(box, *region, reduction).value;
    conditions.add(rest);
    rest.constant = -rest.constant;
    for (double& slope : rest.slope) slope = -slope;
    if (!space.terminals().is_any()) conditions.add(rest);

    const std::vector<double> centres = cell_centres(reduction, *region);
    for (int corner = 0; corner < 4; ++corner) {
      PerVariable direction = {corner % 2 == 0 ? 1.0 : -1.0, corner < 2 ? 1.0 : -1.0};
      for (std::size_t l = 0; l < region->variables; ++l)
        direction[l] = (l < 2 ? direction[l] : -0.1) * (1 + random.uniform());
      const CubeSolution vertex = solve_on_cube(direction, region->variables, conditions);
      std::vector<double> at = centres;
      for (std::size_t l = 0; l < at.size(); ++l)
        at[l] += vertex.point[l] * reduction.radius[region->cells[l]].midpoint();
      if (vertex.feasible) probes.push_back(space.probe(*region, at, centres));
    }
  }
  return probes;
}

Probe moved_to(const Space& to, const Space& from, const Probe& probe) {
  std::vector<double> at;
  std::vector<double> inside;
  for (std::size_t l = 0; l < probe.region.variables; ++l) {
    const std::uint32_t cell = probe.region.cells[l];
    at.push_back(from.knot(cell) + from.width(cell) * probe.along[l]);
    inside.push_back(from.knot(cell) + from.width(cell) / 2);
  }
  Probe moved = to.probe(probe.region, at, inside);
  moved.multiplier = probe.multiplier;
  moved.idle = probe.idle;
  return moved;
}

}  // namespace cutdensity::search
