#include "tools/optimizer/survey.hpp"

#include "verifier/steering/box_search.hpp"
#include "verifier/steering/cube_program.hpp"
#include "verifier/steering/rounds.hpp"

namespace cutdensity::search {
namespace {

std::vector<double> cell_centres(const Reduction& reduction, const Region& region) {
  std::vector<double> centres;
  for (std::size_t l = 0; l < region.coordinates; ++l) centres.push_back(reduction.centre[region.cells[l]].midpoint());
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
    BatchWorker worker({mixture, control}, space.plan());
    const Reduction& reduction = worker.tables.reduction;
    const HighPlaces high = find_high_places(worker, level);
    control.throw_if_stopped();
    result.models = high.models;
    for (const Candidate& candidate : high.places) {
      result.high.push_back(space.probe(candidate.region, coordinates_of(candidate, reduction),
                                        cell_centres(reduction, candidate.region)));
    }
    if (!high.places.empty()) result.highest = high.places[0].value;
    result.complete = true;
  } catch (const Interrupted&) {
    result.complete = false;
  }
  return result;
}

std::vector<Probe> starting_probes(const Space& space, Random& random) {
  const Reduction reduction(with_every_knot(space), space.plan());
  RegionSource regions(reduction);
  constexpr std::size_t kMostRegions = 15'000;
  std::vector<Region> sample;
  for (std::size_t seen = 1; const std::optional<Region> region = regions.next(); ++seen) {
    if (seen <= kMostRegions) sample.push_back(*region);
    if (seen > kMostRegions && random.below(seen) < kMostRegions) sample[random.below(kMostRegions)] = *region;
  }
  std::vector<Probe> probes;
  for (const Region& region : sample) {
    const Box box = Box::whole(region.coordinates);
    Conditions conditions = conditions_on(box, region, reduction);
    const AffineModel rest = rest_on(box, region, reduction)[kTotalLessSquares];
    conditions.add(rest.value);
    if (!space.terminals().is_any()) conditions.add(rest.negated().value);

    const std::vector<double> centres = cell_centres(reduction, region);
    for (int corner = 0; corner < 4; ++corner) {
      PerVariable direction = {corner % 2 == 0 ? 1.0 : -1.0, corner < 2 ? 1.0 : -1.0};
      for (std::size_t l = 0; l < region.coordinates; ++l)
        direction[l] = (l < 2 ? direction[l] : -0.1) * (1 + random.uniform());
      const CubeSolution vertex = solve_on_cube(direction, region.coordinates, conditions);
      std::vector<double> at = centres;
      for (std::size_t l = 0; l < at.size(); ++l)
        at[l] += vertex.point[l] * reduction.radius[region.cells[l]].midpoint();
      if (vertex.feasible) probes.push_back(space.probe(region, at, centres));
    }
  }
  return probes;
}

}  // namespace cutdensity::search
