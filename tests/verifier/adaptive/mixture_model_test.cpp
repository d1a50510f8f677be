// The two facts under the adaptive method: regions cover the simplex, and a model bounds the density on its box.

#include "verifier/adaptive/mixture_model.hpp"

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"

namespace cutdensity {
namespace {

/// A point in the terms of a reduction.
struct Located {
  Region region;
  std::vector<Exact> in_cell;

  Located(EdgePoint point, const Reduction& reduction) {
    std::vector<Exact>& u = point.at;
    std::sort(u.begin(), u.begin() + 2);
    std::sort(u.rbegin(), u.rend() - 2);
    while (u.size() > 2 && u.back() <= reduction.alpha) u.pop_back();
    region.variables = u.size();
    for (std::size_t l = 0; l < u.size(); ++l) {
      const auto to = std::upper_bound(reduction.knots.begin(), reduction.knots.end(), u[l]);
      region.cells[l] = static_cast<std::uint32_t>(to - reduction.knots.begin() - 1);
      in_cell.push_back(2 * (u[l] - *std::prev(to)) / (*to - *std::prev(to)) - 1);
      for (std::size_t end = 0; end < 2; ++end) region.above.at(end) += l >= 2 && u[l] > u[end] ? 1 : 0;
    }
  }

  /// A box of about this width, with the point near one of its corners.
  Box box(double width, Random& random) const {
    Box box = Box::whole(region.variables);
    for (std::size_t l = 0; l < region.variables; ++l)
      box.restrict_to(l, in_cell[l].interval() + (random.below(2) == 0 ? Interval(0, width) : Interval(-width, 0)));
    return box;
  }

  [[nodiscard]] std::vector<Exact> in_box(const Box& box) const {
    std::vector<Exact> t;
    for (std::size_t l = 0; l < region.variables; ++l)
      t.push_back((in_cell[l] - exactly(box.centre(l))) / exactly(box.radius(l)));
    return t;
  }
};

Terminals terminals_in(int trial) { return trial % 2 == 0 ? Terminals() : Terminals(2 + trial / 2 % 4); }

EdgePoint point_for(Terminals terminals, Random& random) {
  return random_point(random, terminals.is_any() ? 2 + random.below(4) : terminals.count(), terminals);
}

}  // namespace

TEST_CASE("Every point lies in a listed region, and stays in its box when that is tightened") {
  Random random(15);
  for (int trial = 0; trial < 8; ++trial) {
    const Terminals terminals = terminals_in(trial);
    const Reduction reduction(random_mixture(random, false), terminals, terminals.is_any() ? Exact(1, 4) : Exact());
    std::vector<Region> regions;
    for (RegionSource source(reduction); const auto region = source.next();) regions.push_back(*region);
    for (int i = 0; i < 300; ++i) {
      const Located point(point_for(terminals, random), reduction);
      REQUIRE(std::count(regions.begin(), regions.end(), point.region) == 1);
      Box box = point.box(2 * random.uniform(), random);
      REQUIRE(tighten(box, point.region, reduction));
      for (std::size_t l = 0; l < point.region.variables; ++l)
        REQUIRE(holds({box.lower[l], box.upper[l]}, point.in_cell[l]));
    }
  }
}

TEST_CASE("A Taylor model bounds each scheme's density on boxes of every size") {
  Random random(16);
  for (int trial = 0; trial < 96; ++trial) {
    const Terminals terminals = terminals_in(trial);
    const bool flat_start = trial % 4 == 0;
    for (Scheme scheme : std::vector<Scheme>(random_mixture(random, flat_start).schemes())) {
      scheme.weight = 1;
      const Mixture mixture({scheme});
      const Reduction reduction(mixture, terminals, terminals.is_any() ? Exact(1, 3) : Exact());
      const SchemeLanes lanes(mixture, reduction, {});
      const ModelBases bases(reduction);
      MixtureModeller modeller(reduction, lanes, bases, VectorPath::best);
      const EdgePoint point = point_for(terminals, random);
      const Exact density = cut_density(mixture, point).lower;
      const Located located(point, reduction);
      for (const double width : {2.0, 0.5, 0.05, 1e-9}) {
        CAPTURE(trial, name_of(scheme.type), width);
        const Box box = located.box(width, random);
        MixtureModel built;
        modeller.build(located.region, box, built);
        if (width > 0.1 && built.model.error == kInfinity) continue;
        const Exact bound = value_of(built.model, located.in_box(box)) + exactly(built.model.error);
        REQUIRE(density <= bound);
        if (width < 1e-6 && !terminals.is_any()) REQUIRE(bound - density < power_of_ten(-6));
      }
    }
  }
}

}  // namespace cutdensity
