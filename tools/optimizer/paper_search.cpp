#include <fmt/format.h>

#include <map>

#include "densities/paper_family.hpp"
#include "tools/optimizer/incumbent.hpp"
#include "tools/optimizer/shorten.hpp"
#include "tools/optimizer/survey.hpp"
#include "tools/optimizer/weight_program.hpp"

namespace cutdensity::search {
namespace {

struct PaperOptimum {
  double value = kInfinity;
  std::optional<Mixture> mixture;
};

/// About `cells` cells, with b among the knots. The other knots are short decimals.
Space paper_space(const Exact& b, std::int64_t cells, Terminals terminals) {
  std::vector<Exact> knots = {b, 1};
  const std::int64_t below = (b * cells).round(1, Rounding::up).to_integer();
  const std::int64_t above = ((1 - b) * cells / 2).round(1, Rounding::up).to_integer();
  for (std::int64_t i = 0; i < below; ++i) knots.push_back((b * i / below).round(1000, Rounding::nearest));
  for (std::int64_t i = 1; i < above; ++i) knots.push_back((b + (1 - b) * i / above).round(1000, Rounding::nearest));
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  const auto flat = static_cast<std::size_t>(std::find(knots.begin(), knots.end(), b) - knots.begin());
  return {knots, flat, terminals};
}

/// Solves the program on a working set of points, adds the places where the verifier finds the result too high,
/// and repeats until there are none.
PaperOptimum solve_for(const Exact& b, std::int64_t cells, const OptimizeOptions& options, const Control& control) {
  constexpr int kMostRounds = 40;
  constexpr double kCloseEnough = 4e-7;
  const bool enumerable = options.terminals.count() <= 6;
  const Space space = paper_space(b, options.terminals.count() > 4 && enumerable ? cells / 2 : cells,
                                  enumerable ? options.terminals : Terminals());
  Design design;
  for (const SchemeType type : options.types) {
    Scheme scheme = {type, 1, ThresholdDensity::uniform(0, b)};
    scheme.complete();
    design.push_back(space.column(scheme));
  }
  Random random(options.seed);
  WeightProgram program(space, design, control);
  program.add(starting_probes(space, random));
  PaperOptimum best;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::optional<double> value = program.solve();
    if (!value) break;
    const Survey seen = survey(space, shorten(space, program.design(), 9), *value + kCloseEnough, control);
    if (!seen.complete) break;
    if (seen.highest < best.value) best = {seen.highest, shorten(space, program.design(), options.digits + 1)};
    if (seen.high.empty()) break;
    program.add(seen.high);
  }
  return best;
}

}  // namespace

// b is scanned on a coarse grid of cells, then narrowed down on a finer one, and the winner is solved on the finest.
void search_paper_family(const OptimizeOptions& options, Incumbent& incumbent, const Control& control) {
  const auto value_at = [&](const Exact& b, std::int64_t cells) {
    if (control.should_stop()) return kInfinity;
    control.report(fmt::format("{}; solving for b = {} on about {} cells", incumbent.status(), b.text(), cells));
    const PaperOptimum optimum = solve_for(b, cells, options, control);
    if (optimum.mixture && optimum.value < incumbent.claim()) incumbent.offer(*optimum.mixture);
    return optimum.value;
  };
  Exact b = options.b.value_or(Exact(1, 2));
  const auto try_around = [&](const std::vector<Exact>& offsets, std::int64_t cells) {
    const Exact centre = b;
    double least = value_at(centre, cells);
    for (const Exact& offset : offsets) {
      if (5 * (centre + offset) < 1 || centre + offset > 1) continue;
      const double value = value_at(centre + offset, cells);
      if (value < least) b = centre + offset;
      least = std::min(least, value);
    }
  };
  if (!options.b) {
    std::vector<Exact> scan;
    for (std::int64_t step = 1; step <= 10; ++step) scan.insert(scan.end(), {Exact(step, 20), Exact(-step, 20)});
    if (options.start && !outside_paper_family(*options.start))
      scan.push_back(as_paper_mixture(*options.start).b.round(1000, Rounding::nearest) - b);
    try_around(scan, 6);
    for (const std::int64_t thousandths : {24, 12, 6, 3, 2, 1})
      try_around({Exact(thousandths, 1000), Exact(-thousandths, 1000)}, 12);
  }
  for (const std::int64_t cells : {6, 40}) value_at(b, cells);
}

}  // namespace cutdensity::search
