#include "base/text/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/exports/mixture_coq.hpp"
#include "io/exports/mixture_table.hpp"
#include "io/result_json.hpp"
#include "tools/optimizer/optimize.hpp"

namespace cutdensity::cli {
namespace {

/// A theorem is stated only for a ratio that is proved now: the config's claim, or without one the best found.
ExitCode show_latex(const Arguments& arguments, const Config& config, const Control& control) {
  VerifyOptions options;
  options.claim = config.claim;
  options.terminals = config.terminals;
  const Verdict verdict = config.claim ? verify(config.mixture, options, control).verdict : Verdict::inconclusive;
  std::optional<Exact> ratio = verdict == Verdict::certified ? config.claim : std::nullopt;
  if (!config.claim) {
    if (const auto proved = certify(config.mixture, config.terminals, 5, control)) ratio = proved->claim;
  }
  const std::string latex = mixture_latex(config, ratio);
  arguments.print(
      arguments.json
          ? json_text({{"latex", latex}, {"ratio", ratio ? Json(ratio->text()) : Json()}, {"notes", config.notes}})
          : latex);
  if (ratio) return ExitCode::done;
  arguments.tell(std::string("the theorem is left out, as ") +
                 (verdict == Verdict::refuted ? "the claim is false" : "no ratio was proved") +
                 "; see `verify`, and --claim here");
  return verdict == Verdict::refuted ? ExitCode::refuted : ExitCode::inconclusive;
}

ExitCode show_coq(const Arguments& arguments, const Config& config) {
  std::string coq;
  try {
    coq = mixture_coq(config);
  } catch (const InputError& error) {
    throw InputError(arguments.files[0] + ": " + error.what());
  }
  if (arguments.json) {
    arguments.print(json_text({{"coq", coq}, {"notes", config.notes}}));
  } else {
    for (const std::string& note : config.notes) arguments.tell("note: " + note);
    arguments.print(coq);
  }
  return ExitCode::done;
}

ExitCode run_show(const Arguments& arguments) {
  const Control control = arguments.control();
  Config config = arguments.config(arguments.files[0], arguments.terminals(), control);
  if (const auto claim = arguments.text("--claim"))
    config.claim = keyword_of(*claim) == "none" ? std::nullopt : arguments.number("--claim");
  if (arguments.text("--coq")) {
    if (arguments.text("--latex")) throw InputError("give --latex or --coq, not both");
    return show_coq(arguments, config);
  }
  if (arguments.text("--latex")) return show_latex(arguments, config, control);
  if (arguments.json) {
    arguments.print(json_text({{"name", config.name},
                               {"source", config.source},
                               {"claim", config.claim ? Json(config.claim->text()) : Json()},
                               {"terminals", json_of(config.terminals)},
                               {"notes", config.notes},
                               {"mixture", mixture_json(config.mixture)}}));
    return ExitCode::done;
  }
  std::vector<std::vector<std::string>> head;
  if (!config.name.empty()) head.push_back({"name", config.name});
  head.push_back({"claim", config.claim ? config.claim->text() : "none"});
  head.push_back({"terminals", config.terminals.text()});
  for (const std::string& note : config.notes) head.push_back({"note", note});
  arguments.print(table_text(head) + "\n" + table_text(mixture_rows(config.mixture)));
  return ExitCode::done;
}

}  // namespace

Command show_command() {
  return {"show",
          "Print a mixture as it was read",
          "cutdensity show records/short --latex",
          "CONFIG",
          {{"--latex", "", "Print a tabular, and the theorem once it is proved"},
           {"--coq", "", "Print the data for the formal proof"},
           {"--claim", "X|none", "The theorem's ratio, in place of the config's; none finds one"},
           terminals_option(),
           set_option(),
           time_limit_option(),
           threads_option()},
          run_show};
}

}  // namespace cutdensity::cli
