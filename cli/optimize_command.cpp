#include <fmt/format.h>

#include "base/text/files.hpp"
#include "base/text/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "densities/formula/formula.hpp"
#include "io/config.hpp"
#include "io/output_file.hpp"
#include "io/result_json.hpp"
#include "tools/optimizer/optimize.hpp"
#include "verifier/verify.hpp"

namespace cutdensity::cli {
namespace {

/// The output file. It changes only to a config whose claim is proved, and lower than that of the mixture in it.
/// A stream cannot be rewritten, so it gets only the last config.
class BestFile {
 public:
  BestFile(std::string path, Terminals terminals, std::string source, std::optional<Config> start,
           const Control& control)
      : path_(std::move(path)),
        source_(std::move(source)),
        start_(std::move(start)),
        control_(control),
        is_stream_(is_stream(path_)) {
    if (is_stream_ || !holds_data(path_)) return;
    const Config old = Arguments::blame("--output would replace a file that is not a config",
                                        [&] { return load_config(path_, {}, control); });
    if (old.terminals != terminals)
      throw InputError("--output: " + path_ + " holds a config for another number of terminals (" +
                       old.terminals.text() + "); choose another file");
    if (old.claim && proves(old.mixture, *old.claim, terminals, control)) best_ = {old.mixture, *old.claim, terminals};
    // Its mixture may be better than its claim says.
    unclaimed_ = certify(old.mixture, terminals, 6, control);
    if (!unclaimed_) control.throw_if_stopped();
  }

  void offer(const ProvedMixture& found) {
    const bool keeps_file = unclaimed_ && unclaimed_->claim < found.claim;
    ProvedMixture proved = keeps_file ? *unclaimed_ : found;
    // A start that is not improved keeps its source, and its own claim if that is lower.
    const bool is_start = start_ && mixture_json(start_->mixture) == mixture_json(proved.mixture);
    if (is_start && start_->claim && start_->claim < proved.claim &&
        proves(proved.mixture, *start_->claim, proved.terminals, control_))
      proved.claim = *start_->claim;
    if (best_ && proved.claim >= best_->claim) return;
    Config config(proved.mixture);
    config.name = fmt::format("{} schemes, ratio {}", proved.mixture.schemes().size(), proved.claim.text());
    config.source = is_start ? start_->source : (keeps_file ? "" : source_);
    config.comment = "Proved by this program, not peer reviewed.";
    if (proved.mixture.has_formula()) config.comment += std::string(" It assumes: ") + kFormulaAssumption;
    config.claim = proved.claim;
    config.terminals = proved.terminals;
    text_ = config_text(config);
    if (!is_stream_) write_file(path_, text_);
    best_ = proved;
    holds_start_ = is_start;
  }

  void close(const Arguments& arguments) const {
    if (is_stream_) path_ == "-" ? arguments.print(text_) : write_file(path_, text_);
  }

  [[nodiscard]] bool can_be_read_back() const { return !is_stream_; }
  [[nodiscard]] const std::optional<ProvedMixture>& best() const { return best_; }
  [[nodiscard]] bool holds_start() const { return holds_start_; }
  /// What was last written; empty if the file is as it was.
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string path_;
  std::string source_;
  std::optional<Config> start_;
  const Control& control_;
  bool is_stream_;
  bool holds_start_ = false;
  std::string text_;
  std::optional<ProvedMixture> best_;
  std::optional<ProvedMixture> unclaimed_;
};

/// The command that finds the config, without paths, after the commands that found its start.
std::string source_of(const Arguments& arguments, const std::optional<Config>& start) {
  constexpr std::size_t kLongestChain = 600;
  std::string source = "cutdensity optimize";
  for (const auto& [option, value] : arguments.options) {
    if (option != "--output" && option != "--from" && option != "--add" && option != "--threads")
      source.append(" ").append(option).append(" ").append(value);
  }
  if (arguments.text("--add")) source += " --add another config";
  if (!start) return source;
  const bool chained = start->source.starts_with("cutdensity optimize") && start->source.size() < kLongestChain;
  return chained ? start->source + "; then, --from its result: " + source : source + ", --from another config";
}

std::string resume_command(const Arguments& arguments, const std::string& from) {
  std::string command = "cutdensity optimize --from " + shell_word(from);
  for (const auto& [option, value] : arguments.options) {
    if (option != "--from") command.append(" ").append(option).append(" ").append(shell_word(value));
  }
  return command;
}

Exact formula_weight(const Mixture& mixture) {
  Exact total;
  for (const Scheme& scheme : mixture.schemes()) total += scheme.formula ? scheme.weight : 0;
  return total;
}

/// Whether the user's scheme lowers the ratio.
std::string formula_report(const ProvedMixture& best, const std::optional<Config>& start) {
  const Exact weight = formula_weight(best.mixture);
  if (weight.is_zero()) return "the formula schemes did not lower the ratio: the best mixture that was found has none";
  std::string text = "the formula schemes have the weight " + weight.decimal(6, Rounding::nearest) +
                     ", so the bound is about the given formula";
  if (start && start->claim && !start->mixture.has_formula())
    text += "; the start claimed " + start->claim->text() +
            ". To see how much of the gain is theirs, search as long without --add";
  return text;
}

ExitCode run_optimize(const Arguments& arguments) {
  const std::string path = arguments.output().value_or(arguments.required("--output"));
  const Control control = arguments.control();
  OptimizeOptions options;
  options.family = static_cast<Family>(arguments.choice("--family", {"general", "paper"}));
  for (const std::string& name : arguments.list("--schemes"))
    options.types.push_back(Arguments::blame("--schemes", [&] { return parse_scheme_type(name); }));
  options.b = arguments.number("--b");
  options.seed = arguments.seed();
  options.digits = static_cast<int>(arguments.integer("--digits", 1, 9, options.digits));
  const auto count = [&](const char* option, std::int64_t least, std::int64_t most, std::size_t fallback) {
    return arguments.text(option) ? static_cast<std::size_t>(arguments.integer(option, least, most, 0)) : fallback;
  };
  options.cells = count("--cells", 2, 96, 0);
  options.most_others = count("--others", 1, 7, options.most_others);
  options.stages = count("--stages", 1, 16, 0);
  options.ranks = count("--ranks", 1, 16, 0);
  options.most_schemes = count("--max-schemes", 1, 1000, 0);
  options.rounds = count("--rounds", 1, 100'000'000, 0);
  std::optional<Config> start;
  if (const auto from = arguments.text("--from")) start = arguments.config(*from, arguments.terminals(), control);
  if (!start && !arguments.replacements.empty()) throw InputError("--set needs the config of --from");
  if (start) options.start = start->mixture;
  options.terminals = arguments.terminals().value_or(start ? start->terminals : Terminals());

  if (const auto added = arguments.text("--add")) {
    Arguments unset = arguments;  // --set belongs to --from.
    unset.replacements.clear();
    options.additions = unset.config(*added, options.terminals, control).mixture;
  }

  BestFile file(path, options.terminals, source_of(arguments, start), start, control);
  options.on_improvement = [&file](const ProvedMixture& proved) { file.offer(proved); };
  const std::optional<ProvedMixture> found = optimize(options, control);
  const std::optional<ProvedMixture>& best = file.best();
  if (!best) throw Interrupted();
  file.close(arguments);
  const bool written = !file.text().empty();
  const std::size_t schemes = best->mixture.schemes().size();
  if (path == "-") {
    arguments.tell("certified: " + best->claim.text());
  } else if (arguments.json) {
    arguments.print(json_text({{"verdict", "certified"},
                               {"claim", best->claim.text()},
                               {"found", found ? Json(found->claim.text()) : Json()},
                               {"terminals", json_of(best->terminals)},
                               {"schemes", schemes},
                               {"written", written},
                               {"formula_weight", formula_weight(best->mixture).text()},
                               {"is_start", file.holds_start()},
                               {"interrupted", control.cancelled()}}));
  } else {
    arguments.print(fmt::format("certified: {} with {} schemes, terminals: {}\n", best->claim.text(), schemes,
                                best->terminals.text()));
    if (!file.holds_start() && (!found || found->claim != best->claim))
      arguments.print(fmt::format("this run found {}; the mixture in the file is better\n",
                                  found ? found->claim.text() : "nothing"));
    arguments.print((written ? "written to " : "nothing better was found than ") + printable(path) + "\n");
  }
  if ((start && start->mixture.has_formula()) || (options.additions && options.additions->has_formula()))
    (arguments.json || path == "-" ? arguments.tell(formula_report(*best, start))
                                   : arguments.print(formula_report(*best, start) + "\n"));
  if (file.holds_start())
    arguments.tell(
        "the search found nothing better with these options, so the output is the mixture of --from, unchanged");
  if (control.cancelled())
    arguments.tell("interrupted; to resume: " +
                   resume_command(arguments, file.can_be_read_back() ? path : "SAVED_CONFIG"));
  return control.cancelled() ? ExitCode::inconclusive : ExitCode::done;
}

}  // namespace

Command optimize_command() {
  return {"optimize",
          "Search for a mixture, and write it as a config whose claim is proved",
          "cutdensity optimize --time-limit 30 --output mine.json",
          "",
          {{"--output", "FILE", "Where the best proved config is kept (required)"},
           {"--family", "general|paper", "All mixtures, or the paper's linear program (default general)"},
           {"--schemes", "TYPE,...", "Use only these scheme types"},
           {"--terminals", "K|any", "The number of terminals (default any, or that of --from)"},
           {"--from", "CONFIG", "Continue from this config"},
           {"--add", "CONFIG", "Add this config's schemes, such as a formula of your own, to the start"},
           set_option(),
           {"--b", "B", "Paper family: fix b instead of searching for it"},
           {"--cells", "N", "Densities are linear on N equal cells (default: by the time allowed)"},
           {"--others", "N", "For any number of terminals, keep up to N other coordinates (default 3)"},
           {"--stages", "N", "Stages of each staged scheme (default 4, or more from --from)"},
           {"--ranks", "N", "Ranks of each ranked scheme (default 2, or more from --from)"},
           {"--max-schemes", "N", "Use at most N schemes"},
           {"--digits", "N", "Decimal places of the densities (default 6)"},
           {"--rounds", "N", "Search for N rounds, repeatably, instead of by the clock"},
           {"--time-limit", "SECONDS", "Time for search and proof (default 60 for the general family)"},
           seed_option(),
           threads_option()},
          run_optimize};
}

}  // namespace cutdensity::cli
