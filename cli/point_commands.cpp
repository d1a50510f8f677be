// The two commands that look at one point: `density` by the formulas, `simulate` by the algorithms.

#include <fmt/format.h>

#include "base/text/expression.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "densities/cut_density.hpp"
#include "io/config.hpp"
#include "io/result_json.hpp"
#include "tools/rounding/simulation.hpp"

namespace cutdensity::cli {
namespace {

constexpr int kDensityPlaces = 15;

std::string notes_text(const std::vector<std::string>& notes) {
  std::string text;
  for (const std::string& note : notes) text += "note: " + note + "\n";
  return text;
}

ExitCode run_density(const Arguments& arguments) {
  const EdgePoint point = arguments.point();
  const Config config = arguments.config(arguments.files[0], point.terminals);
  const Enclosure density = Arguments::blame("--at", [&] { return cut_density(config.mixture, point); });
  std::vector<std::string> notes = config.notes;
  if (!point.limit_note().empty()) notes.push_back(point.limit_note());
  // A witness has as many digits as its claim needed, so the density gets at least that many too.
  int places = kDensityPlaces;
  for (const Exact& u : point.at) places = std::max(places, static_cast<int>(u.bits()) / 3 + 3);
  places = std::max(places, static_cast<int>(arguments.integer("--digits", 1, 4000, 1)));
  const std::string lower = density.lower.decimal(places, Rounding::down);
  const std::string upper = density.upper.decimal(places, Rounding::up);
  if (arguments.json) {
    arguments.print(json_text({{"lower", lower},
                               {"upper", upper},
                               {"at", json_of(point.at)},
                               {"terminals", json_of(point.terminals)},
                               {"notes", notes}}));
  } else {
    arguments.print(fmt::format("cut density in [{}, {}], terminals: {}\n{}", lower, upper, point.terminals.text(),
                                notes_text(notes)));
  }
  return ExitCode::done;
}

ExitCode run_simulate(const Arguments& arguments) {
  EdgePoint point = arguments.point();
  const std::int64_t samples = arguments.integer("--samples", 1, 1'000'000'000'000, 1'000'000);
  const Control control = arguments.control();
  const Config config = arguments.config(arguments.files[0], point.terminals, control);
  std::vector<std::string> notes = config.notes;
  if (point.terminals.is_any()) {
    point = with_fixed_terminals(point);
    notes.push_back("An algorithm needs a number of terminals, so both figures are for " + point.terminals.text() +
                    ".");
  }
  const ShortEdge edge = Arguments::blame("--at", [&] { return edge_through(point, config.mixture.knots()); });
  const double formula = cut_density(config.mixture, point).lower.approximate();
  const double mean = mean_along(config.mixture, edge);
  const Estimate estimate = simulate(config.mixture, edge, samples, arguments.seed(), control);
  const bool agrees = estimate.low <= mean && mean <= estimate.high;
  if (arguments.json) {
    arguments.print(json_text({{"estimate", estimate.density},
                               {"interval", {estimate.low, estimate.high}},
                               {"confidence", 0.99},
                               {"formula", formula},
                               {"formula_along_edge", mean},
                               {"agrees", agrees},
                               {"samples", estimate.samples},
                               {"cuts", estimate.cuts},
                               {"edge_length", edge.length.text()},
                               {"terminals", json_of(point.terminals)},
                               {"seed", arguments.seed()},
                               {"notes", notes}}));
    return ExitCode::done;
  }
  arguments.print(fmt::format(
      "simulated  {:.6f}, 99% interval [{:.6f}, {:.6f}]\nformula    {:.6f} at the point, {:.6f} along the edge: {} the "
      "interval\n"
      "An edge of length {:.3g} was cut in {} of {} runs, with {} terminals.\n{}",
      estimate.density, estimate.low, estimate.high, formula, mean, agrees ? "inside" : "outside",
      edge.length.approximate(), estimate.cuts, estimate.samples, point.terminals.text(), notes_text(notes)));
  return ExitCode::done;
}

Option at_option() {
  return {"--at", "U1,U2,...", "The point; the edge is of type (1,2). N@U stands for N coordinates U"};
}
Option spread_option() {
  return {"--terminals", "K|any", "Spread the mass left over evenly (default: one terminal a coordinate)"};
}

}  // namespace

Command density_command() {
  return {"density",
          "Enclose the cut density at one point",
          "cutdensity density 1.2965 --at 0.1,0.2,0.7",
          "CONFIG",
          {at_option(), spread_option(), set_option(), {"--digits", "N", "Print at least this many decimal places"}},
          run_density};
}

Command simulate_command() {
  return {"simulate",
          "Run the rounding schemes themselves, and compare with the formula",
          "cutdensity simulate 1.2965 --at 0.1,0.2,0.7 --samples 1000000",
          "CONFIG",
          {at_option(),
           spread_option(),
           set_option(),
           {"--samples", "N", "How many runs (default 1000000)"},
           seed_option(),
           time_limit_option(),
           threads_option()},
          run_simulate};
}

}  // namespace cutdensity::cli
