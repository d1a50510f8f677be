#include <fmt/format.h>

#include "base/text/files.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/config.hpp"
#include "io/json_output.hpp"
#include "io/output_file.hpp"
#include "io/reader/bundled.hpp"
#include "tools/graphs/graph_file.hpp"
#include "tools/graphs/multiway_cut.hpp"
#include "tools/optimizer/optimize.hpp"
#include "tools/rounding/rounder.hpp"
#include "tools/tables/table.hpp"
#include "verifier/verify.hpp"

namespace cutdensity::cli {
namespace {

/// The bundled record for this number of terminals, or else the one for any number.
Config best_record(Terminals terminals) {
  const BundledConfig* record = find_bundled("records/k" + terminals.text());
  if (record == nullptr) record = find_bundled("records/any");
  if (record == nullptr) throw InputError("this build has no bundled record; give --config");
  return parse_config(record->text, std::string(record->name));
}

/// The tests prove each bundled config. Any other's claim is not taken on trust.
std::optional<Exact> proved_guarantee(const Config& config, bool is_bundled, Terminals terminals,
                                      const Control& control) {
  if (config.claim && (config.terminals.is_any() || config.terminals == terminals)) {
    if (is_bundled || proves(config.mixture, *config.claim, config.terminals, control)) return config.claim;
  }
  const std::optional<ProvedMixture> proved = certify(config.mixture, terminals, 4, control);
  return proved ? std::optional(proved->claim) : std::nullopt;
}

std::string labels_csv(const Graph& graph, const Labels& labels) {
  std::string text = "vertex,terminal\n";
  for (std::size_t vertex = 0; vertex < labels.size(); ++vertex)
    text += csv_text(graph.names[vertex]) + "," + csv_text(graph.names[graph.terminals[labels[vertex]]]) + "\n";
  return text;
}

Json labels_json(const Graph& graph, const Labels& labels) {
  Json::object_t object;  // The names differ, so they are appended without the search that insertion makes.
  for (std::size_t vertex = 0; vertex < labels.size(); ++vertex)
    object.emplace_back(graph.names[vertex], graph.names[graph.terminals[labels[vertex]]]);
  return object;
}

GraphOptions graph_options(const Arguments& arguments) {
  const auto either = [&](const char* option, const char* yes, const char* no) {
    const std::size_t choice = arguments.choice(option, {"auto", yes, no});
    return choice == 0 ? std::nullopt : std::optional(choice == 1);
  };
  GraphOptions options = {static_cast<GraphFormat>(arguments.choice("--format", graph_format_names())),
                          arguments.list("--columns"), either("--header", "yes", "no"),
                          either("--comments", "yes", "no"), either("--mirrored", "merge", "add")};
  options.skipped_lines = static_cast<std::size_t>(arguments.integer("--skip-lines", 0, 100'000'000, 0));
  if (const auto separator = arguments.text("--separator")) {
    if (separator->size() != 1 && separator != "tab" && separator != "blank")
      throw InputError("--separator: expected one character, tab or blank");
    options.separator = separator == "tab" ? '\t' : (separator == "blank" ? ' ' : separator->front());
  }
  return options;
}

std::string reading_text(const GraphFile& read) {
  const auto& [from, to, weight] = read.columns;
  return fmt::format("{}: {} vertices, {} edges; ends in {} and {}, {}",
                     graph_format_names()[static_cast<std::size_t>(read.format)], read.graph.names.size(),
                     read.graph.edges.size(), from, to, weight.empty() ? "each weight 1" : "weight in " + weight);
}

ExitCode run_solve(const Arguments& arguments) {
  const Control control = arguments.control();
  const std::optional<std::string> output = arguments.output();
  if (output == "-" && arguments.json) throw InputError("--output and --json both need standard output");
  const std::optional<std::string> own = arguments.text("--config");
  if (!own && !arguments.replacements.empty()) throw InputError("--set needs the config of --config");
  const SolveOptions options = {static_cast<std::size_t>(arguments.integer("--rounds", 1, 1'000'000'000, 100)),
                                arguments.seed()};
  // Reading gets a moment of grace, so that even a time limit of 0 gives a cut of a small graph.
  Control reading = control;
  if (reading.deadline) *reading.deadline += std::chrono::milliseconds(600);
  const std::string file = display_name(arguments.files[0]);
  const GraphFile read = parse_graph(arguments.read(arguments.files[0], kMaxGraphMib), file,
                                     arguments.list("--terminals"), graph_options(arguments), reading);
  const Graph& graph = read.graph;
  const Terminals terminals(static_cast<std::int64_t>(graph.terminals.size()));
  const Config config = own ? arguments.config(*own, {}, reading) : best_record(terminals);

  Arguments::blame("--config", [&] {
    config.mixture.require_finishes(terminals);
    return Rounder(config.mixture);  // It refuses a scheme that has no algorithm.
  });
  const bool is_bundled = !own || arguments.is_bundled(*own);
  const std::optional<Exact> guarantee =
      proved_guarantee(config, is_bundled, terminals, control.within(std::min(60.0, control.seconds_left() / 3)));
  const MultiwayCut cut =
      Arguments::blame(file, [&] { return solve_multiway_cut(graph, config.mixture, options, control); });
  if (output) write_file(*output, labels_csv(graph, cut.labels));

  const Exact lower = cut.lower_bound.is_integer() ? cut.lower_bound : to_digits(cut.lower_bound, 15, Rounding::down);
  const std::optional<Exact> gap =
      cut.relaxation_gap ? std::optional(to_digits(*cut.relaxation_gap, 2, Rounding::up)) : std::nullopt;
  std::optional<Exact> ratio;
  if (!cut.lower_bound.is_zero() || cut.weight.is_zero())
    ratio = cut.weight.is_zero() ? 1 : (cut.weight / cut.lower_bound).round(1'000'000, Rounding::up);
  const std::string format_name = graph_format_names()[static_cast<std::size_t>(read.format)];
  if (output == "-") {
    arguments.tell("cut " + cut.weight.text() + ", lower bound " + lower.text() + "; read as " + reading_text(read));
    for (const std::string& note : read.notes) arguments.tell("note: " + note);
  } else if (arguments.json) {
    arguments.print(json_text({{"cut", json_number(cut.weight, Rounding::up)},
                               {"exact_cut", cut.weight.text()},
                               {"lower_bound", json_number(lower, Rounding::down)},
                               {"ratio", ratio ? json_number(*ratio, Rounding::up) : Json()},
                               {"optimal", cut.optimal},
                               {"guarantee", guarantee ? Json(guarantee->text()) : Json()},
                               {"relaxation_solved", cut.relaxation_solved},
                               {"relaxation_gap", gap ? json_number(*gap, Rounding::up) : Json()},
                               {"graph_format", format_name},
                               {"vertices", graph.names.size()},
                               {"edges", graph.edges.size()},
                               {"columns",
                                {{"from", read.columns[0]},
                                 {"to", read.columns[1]},
                                 {"weight", read.columns[2].empty() ? Json() : Json(read.columns[2])}}},
                               {"notes", read.notes},
                               {"labels", labels_json(graph, cut.labels)}}));
  } else {
    std::vector<std::vector<std::string>> rows = {
        {"cut", cut.weight.text() + (cut.optimal ? " (optimal)" : "")},
        {"lower bound", lower.text() + (cut.relaxation_solved ? "" : " (the relaxation was not finished)")},
        {"relaxation", gap ? fmt::format("within a relative {:.2g} of the bound", gap->approximate()) : "no bound yet"},
        {"ratio", ratio ? "at most " + ratio->text() : "unknown"},
        {"guarantee", guarantee ? guarantee->text() + " in expectation, certified for this mixture"
                                : "none was proved for this mixture"},
        {"read as", reading_text(read)},
        {"terminals", fmt::format("{}; with them, {} vertices are left after contraction", graph.terminals.size(),
                                  cut.contracted_vertices)}};
    for (const std::string& note : read.notes) rows.push_back({"note", note});
    arguments.print(table_text(rows));
  }
  return control.cancelled() ? ExitCode::inconclusive : ExitCode::done;
}

}  // namespace

Command solve_command() {
  return {
      "solve",
      "Cut a graph: solve the CKR relaxation and round it with a mixture",
      "cutdensity solve roads.csv --terminals Oslo,Bergen,Bodø --output labels.csv",
      "GRAPH",
      {{"--terminals", "V,V,...", "The terminals' names; quote one that has a comma, as in CSV"},
       {"--config", "CONFIG", "The mixture (default: the best bundled record)"},
       set_option(),
       {"--format", "auto|stp|dimacs|metis|edges|csv|matrix-market|konect|adjacency",
        "The graph's format (default auto)"},
       {"--columns", "FROM,TO[,WEIGHT]", "The columns of an edge list, by name or by number from 1"},
       {"--header", "auto|yes|no", "Whether its first row is a header"},
       {"--comments", "auto|yes|no", "Whether its lines that begin with #, % or // are comments"},
       {"--separator", "CHARACTER|tab|blank", "What stands between the fields"},
       {"--skip-lines", "N", "Leave out the first N lines"},
       {"--mirrored", "auto|merge|add", "If every edge is listed in both directions, count each pair once, or twice"},
       {"--rounds", "N", "Keep the best of N roundings (default 100)"},
       {"--output", "FILE", "Write each vertex's terminal to this CSV file"},
       seed_option(),
       time_limit_option(),
       threads_option()},
      run_solve};
}

}  // namespace cutdensity::cli
