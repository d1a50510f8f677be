#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "graphs/graph_file.hpp"
#include "graphs/multiway_cut.hpp"
#include "io/bundled.hpp"
#include "io/config.hpp"
#include "optimizer/optimize.hpp"
#include "text/files.hpp"
#include "text/json_output.hpp"
#include "text/output_file.hpp"
#include "text/table.hpp"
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

/// A ratio that is proved here and now. A config's own claim is not taken on trust.
std::optional<Exact> proved_guarantee(const Config& config, Terminals terminals, const Control& control) {
  if (config.claim && (config.terminals.is_any() || config.terminals == terminals)) {
    VerifyOptions options;
    options.claim = config.claim;
    options.terminals = config.terminals;
    if (verify(config.mixture, options, control).verdict == Verdict::certified) return config.claim;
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

ExitCode run_solve(const Arguments& arguments) {
  const Control control = arguments.control();
  const std::optional<std::string> output = arguments.output();
  if (output == "-" && arguments.json) throw InputError("--output and --json both need standard output");
  const SolveOptions options = {static_cast<std::size_t>(arguments.integer("--rounds", 1, 1'000'000'000, 100)),
                                arguments.seed()};
  const auto format = static_cast<GraphFormat>(arguments.choice("--format", graph_format_names()));
  const std::string file = display_name(arguments.files[0]);
  const GraphFile read =
      parse_graph(read_file(arguments.files[0], kMaxGraphMib), file, arguments.list("--terminals"), format);
  for (const std::string& note : read.notes) print_message("note: " + note);
  const Graph& graph = read.graph;
  const Terminals terminals(static_cast<std::int64_t>(graph.terminals.size()));
  Config config =
      arguments.text("--config") ? arguments.config(arguments.required("--config"), terminals) : best_record(terminals);

  Arguments::blame("--config", [&] { config.mixture.require_finishes(terminals); });
  const std::optional<Exact> guarantee =
      proved_guarantee(config, terminals, control.within(std::min(60.0, control.seconds_left() / 3)));
  const MultiwayCut cut =
      Arguments::blame(file, [&] { return solve_multiway_cut(graph, config.mixture, options, control); });
  if (output) write_file(*output, labels_csv(graph, cut.labels));

  const Exact lower = cut.lower_bound.is_integer() ? cut.lower_bound : to_digits(cut.lower_bound, 15, Rounding::down);
  std::optional<Exact> ratio;
  if (!cut.lower_bound.is_zero() || cut.weight.is_zero())
    ratio = cut.weight.is_zero() ? 1 : (cut.weight / cut.lower_bound).round(1'000'000, Rounding::up);
  const std::string format_name = graph_format_names()[static_cast<std::size_t>(read.format)];
  if (output == "-") {
    print_message("cut " + cut.weight.text() + ", lower bound " + lower.text());
  } else if (arguments.json) {
    print(json_text({{"cut", json_number(cut.weight, Rounding::up)},
                     {"exact_cut", cut.weight.text()},
                     {"lower_bound", json_number(lower, Rounding::down)},
                     {"ratio", ratio ? json_number(*ratio, Rounding::up) : Json()},
                     {"optimal", cut.optimal},
                     {"guarantee", guarantee ? Json(guarantee->text()) : Json()},
                     {"relaxation_solved", cut.relaxation_solved},
                     {"graph_format", format_name},
                     {"labels", labels_json(graph, cut.labels)}}));
  } else {
    print(table_text(
        {{"cut", cut.weight.text() + (cut.optimal ? " (optimal)" : "")},
         {"lower bound", lower.text() + (cut.relaxation_solved ? "" : " (the relaxation was not finished)")},
         {"ratio", ratio ? "at most " + ratio->text() : "unknown"},
         {"guarantee", guarantee ? guarantee->text() + " in expectation, certified for this mixture"
                                 : "none was proved for this mixture"},
         {"graph", fmt::format("{} vertices, {} edges, {} terminals, read as {}; {} vertices after contraction",
                               graph.names.size(), graph.edges.size(), graph.terminals.size(), format_name,
                               cut.contracted_vertices)}}));
  }
  return control.cancelled() ? ExitCode::inconclusive : ExitCode::done;
}

}  // namespace

Command solve_command() {
  return {"solve",
          "Cut a graph: solve the CKR relaxation and round it with a mixture",
          "cutdensity solve roads.csv --terminals Oslo,Bergen,Bodø --output labels.csv",
          "GRAPH",
          {{"--terminals", "V,V,...", "The terminals' names; quote one that has a comma, as in CSV"},
           {"--config", "CONFIG", "The mixture (default: the best bundled record)"},
           {"--format", "auto|stp|dimacs|metis|edges|csv", "The graph's format (default auto)"},
           {"--rounds", "N", "Keep the best of N roundings (default 100)"},
           {"--output", "FILE", "Write each vertex's terminal to this CSV file"},
           seed_option(),
           time_limit_option(),
           threads_option()},
          run_solve};
}

}  // namespace cutdensity::cli
