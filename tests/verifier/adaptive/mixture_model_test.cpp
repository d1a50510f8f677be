// The facts under the adaptive method: regions cover the simplex, a model bounds the density on its box, and a cover
// loses no point.

#include "base/numeric/model_bound.hpp"
#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"
#include "verifier/adaptive/cover.hpp"

namespace cutdensity {
namespace {

const Control kNoLimit;

/// A point in the terms of a reduction.
struct Located {
  Region region;
  std::vector<Exact> in_cell;

  Located(EdgePoint point, const Reduction& reduction) {
    std::vector<Exact>& u = point.at;
    std::sort(u.begin(), u.begin() + 2);
    std::sort(u.rbegin(), u.rend() - 2);
    Exact squares = point.rest_coordinate().pow(2) * point.rest_count();
    for (; u.size() > 2 && u.back() <= reduction.alpha; u.pop_back()) squares += u.back() * u.back();
    region.coordinates = u.size();
    for (std::size_t l = 0; l < u.size(); ++l) {
      const auto to = std::upper_bound(reduction.knots.begin(), reduction.knots.end(), u[l]);
      region.cells[l] = static_cast<std::uint32_t>(to - reduction.knots.begin() - 1);
      in_cell.push_back(2 * (u[l] - *std::prev(to)) / (*to - *std::prev(to)) - 1);
      for (std::size_t end = 0; end < 2; ++end) region.above.at(end) += l >= 2 && u[l] > u[end] ? 1 : 0;
    }
    if (reduction.has_squares()) in_cell.push_back(2 * squares / reduction.alpha - 1);
  }

  /// A box of about this width, with the point near one of its corners.
  Box box(double width, Random& random) const {
    Box box = Box::whole(in_cell.size());
    for (std::size_t l = 0; l < in_cell.size(); ++l)
      box.restrict_to(l, in_cell[l].interval() + (random.below(2) == 0 ? Interval(0, width) : Interval(-width, 0)));
    return box;
  }

  [[nodiscard]] std::vector<Exact> in_box(const Box& box) const {
    std::vector<Exact> t;
    for (std::size_t l = 0; l < in_cell.size(); ++l)
      t.push_back((in_cell[l] - exactly(box.centre(l))) / exactly(box.radius(l)));
    return t;
  }

  [[nodiscard]] bool lies_in(const Box& box) const {
    bool inside = true;
    for (std::size_t l = 0; l < in_cell.size(); ++l) inside = inside && holds({box.lower[l], box.upper[l]}, in_cell[l]);
    return inside;
  }
};

/// Every kind of reduction, with 2 to 10 variables.
std::vector<Plan> all_plans() {
  constexpr RestModel kSquared = RestModel::total_and_squares;
  std::vector<Plan> plans = {{.alpha = Exact(1, 3)},
                             {.alpha = Exact(1, 4)},
                             {.alpha = Exact(1, 8)},
                             {.alpha = Exact(1, 3), .rest = kSquared},
                             {.alpha = Exact(1, 8), .rest = kSquared},
                             {.terminals = Terminals(12), .alpha = Exact(1, 3), .rest = kSquared},
                             {.terminals = Terminals(5), .alpha = Exact(1, 2), .rest = kSquared},
                             {.terminals = Terminals(6), .alpha = Exact(1, 3)},
                             {.alpha = Exact(1, 3), .most_cells = 2},
                             {.terminals = Terminals(3), .most_cells = 2}};
  for (std::int64_t k = 2; k <= 10; ++k) plans.push_back({Terminals(k), 0});
  return plans;
}

EdgePoint point_for(const Plan& plan, Random& random) {
  if (plan.alpha != Exact(1, 8) || random.below(2) == 0)
    return random_point(random, plan.terminals.is_any() ? 2 + random.below(6) : plan.terminals.count(), plan.terminals);
  EdgePoint crowded = {{random_share(random) / 30, random_share(random) / 30}, {}};
  for (std::size_t others = 5 + random.below(3); others > 0; --others)
    crowded.at.push_back(plan.alpha + random_share(random) / 200);
  return crowded;
}

}  // namespace

TEST_CASE("Every point lies in a listed region, and stays in its box when that is tightened") {
  Random random(15);
  for (const Plan& plan : all_plans()) {
    CAPTURE(plan.terminals.text(), plan.alpha);
    const Reduction reduction(alone(SchemeType::single_threshold, random_density(random, 5, 0)), plan);
    std::vector<Region> regions;
    for (RegionSource source(reduction); const auto region = source.next();) regions.push_back(*region);
    for (int i = 0; i < 150; ++i) {
      const Located point(point_for(plan, random), reduction);
      REQUIRE(std::count(regions.begin(), regions.end(), point.region) == 1);
      Box box = point.box(2 * random.uniform(), random);
      REQUIRE(tighten(box, point.region, reduction));
      REQUIRE(point.lies_in(box));
    }
  }
}

TEST_CASE("A Taylor model bounds each scheme's density on boxes of every size") {
  Random random(16);
  int models = 0;
  int infinite = 0;
  for (const Plan& plan : all_plans()) {
    for (int trial = 0; trial < (plan.terminals.count() > 5 && plan.alpha.is_zero() ? 2 : 8); ++trial) {
      const bool flat_start = trial % 2 == 0;
      for (Scheme scheme : std::vector<Scheme>(random_mixture(random, flat_start, plan.terminals).schemes())) {
        scheme.weight = 1;
        const Mixture mixture({scheme});
        const ModelTables tables({mixture, kNoLimit}, Reduction(mixture, plan));
        MixtureModeller modeller(tables);
        const EdgePoint point = point_for(plan, random);
        const Exact density = cut_density(mixture, point).lower;
        const Located located(point, tables.reduction);
        for (const double width : {2.0, 0.5, 0.05, 1e-9}) {
          CAPTURE(plan.terminals.text(), plan.alpha, trial, name_of(scheme.type), width);
          const Box box = located.box(width, random);
          TaylorModel model;
          modeller.build_majorant(located.region, box, model);
          // An infinite error is sound, but it tests nothing. So it is allowed only on wide boxes, and counted.
          ++models;
          if (width > 0.1 && model.error == kInfinity) {
            ++infinite;
            continue;
          }
          const Exact bound = value_of(model, located.in_box(box)) + exactly(model.error);
          REQUIRE(density <= bound);
          if (width < 1e-6 && plan.alpha.is_zero() && !tables.reduction.is_coarse)
            REQUIRE(bound - density < power_of_ten(-6));
        }
      }
    }
  }
  CHECK(infinite <= models / 200);
}

TEST_CASE("The proof by hand in the manual has the program's numbers") {
  const ThresholdDensity parabola = ThresholdDensity::from_pieces({{0, 1, parse_formula("6u(1-u)")}}, std::nullopt);
  const Mixture mixture(
      {{SchemeType::exponential_clocks, Exact(1, 2), {}}, {SchemeType::single_threshold, Exact(1, 2), parabola}});
  const ModelTables tables({mixture, kNoLimit}, Reduction(mixture, {.alpha = 1}));
  RegionSource source(tables.reduction);
  const Region region = source.next().value();
  CHECK(!source.next());
  Box box = Box::whole(2);
  REQUIRE(tighten(box, region, tables.reduction));
  TaylorModel model;
  MixtureModeller(tables).build_majorant(region, box, model);
  CHECK(model.error < 1e-12);
  for (const auto& [t1, t2] : {std::pair<Exact, Exact>{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}}) {
    const Exact by_hand = Exact(53, 32) + t1 / 16 - Exact(3, 32) * t1 * t1 - t2 / 4 - Exact(3, 4) * t2 * t2;
    CHECK(abs(value_of(model, {t1, t2}) - by_hand) < power_of_ten(-12));
  }
  CHECK(std::abs(ModelBound(model, {}, {}).upper() - 27.0 / 16) < 1e-12);
}

TEST_CASE("Only a whole model is levelled, and only where the coordinates sum to 1") {
  const Mixture mixture = alone(SchemeType::exponential_clocks);
  for (const Plan& plan : {Plan{Terminals(3)}, Plan{.alpha = 1}}) {
    const ModelTables tables({mixture, kNoLimit}, Reduction(mixture, plan));
    const Region region = RegionSource(tables.reduction).next().value();
    CoverKeeper(tables).cover({region, Box::whole(region.coordinates)}, [&](Cover& cover) {
      const auto is_changed = [&] {
        const std::vector<double> before = cover.node()->model.coefficients;
        cover.level({1, 1});
        return cover.node()->model.coefficients != before;
      };
      REQUIRE(cover.open());
      CHECK(is_changed() == plan.keeps_all());
      cover.trim({1});
      CHECK(!is_changed());
    });
  }
}

TEST_CASE("Whatever steps are chosen, a cover keeps a true bound for every point") {
  Random random(23);
  int finite = 0;
  for (const Plan& plan : all_plans()) {
    if (plan.alpha.is_zero() && plan.terminals.count() > 5) continue;
    const Mixture mixture = random_mixture(random, true, plan.terminals);
    const ModelTables tables({mixture, kNoLimit}, Reduction(mixture, plan));
    CoverKeeper keeper(tables);
    for (int trial = 0; trial < 30; ++trial) {
      const EdgePoint point = point_for(plan, random);
      const Located located(point, tables.reduction);
      const Task whole = {located.region, located.box(trial % 2 == 0 ? 0.3 : 1e-3, random)};
      const Covering covering = keeper.cover(whole, [&](Cover& cover) {
        cover.open();
        cover.bound({});
        for (std::size_t steps = random.below(60); steps > 0; --steps) take_junk_step(cover, random);
      });
      double upper = covering.settled;
      for (const Task& task : covering.remaining)
        upper = located.lies_in(task.box) ? std::max(upper, task.upper) : upper;
      CAPTURE(plan.terminals.text(), plan.alpha, trial, upper);
      REQUIRE(upper > 0);
      REQUIRE(holds({0, upper}, cut_density(mixture, point).lower));
      finite += upper < 100 ? 1 : 0;
    }
  }
  CHECK(finite > 300);
}

}  // namespace cutdensity
