#include <filesystem>
#include <set>

#include "base/text/files.hpp"
#include "base/text/text.hpp"
#include "cli/failure.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/output_file.hpp"
#include "io/result.hpp"
#include "io/result_json.hpp"
#include "verifier/grid/grid_method.hpp"

namespace cutdensity::cli {
namespace {

struct Checked {
  Config config;
  Verification result;
};

ExitCode code_of(Verdict verdict) {
  if (verdict == Verdict::refuted) return ExitCode::refuted;
  return verdict == Verdict::inconclusive ? ExitCode::inconclusive : ExitCode::done;
}

ExitCode worse_of(ExitCode a, ExitCode b) {
  for (const ExitCode code : {ExitCode::failed, ExitCode::bad_input, ExitCode::refuted, ExitCode::inconclusive}) {
    if (a == code || b == code) return code;
  }
  return ExitCode::done;
}

bool ignores_claim(const Arguments& arguments) { return keyword_of(arguments.text("--claim").value_or("")) == "none"; }

VerifyOptions options_of(const Arguments& arguments) {
  VerifyOptions options;
  options.host = arguments.session.host;
  if (!ignores_claim(arguments)) options.claim = arguments.number("--claim");
  options.tolerance = arguments.number("--tolerance");
  if (options.tolerance && (options.tolerance->sign() <= 0 || options.tolerance->radicand() != 0))
    throw InputError("--tolerance: expected a rational number above 0");
  options.method = static_cast<Method>(arguments.choice("--method", {"auto", "grid", "exact", "adaptive"}));
  options.grid_bits =
      static_cast<int>(arguments.integer("--grid-bits", kFewestGridBits, kMostGridBits, options.grid_bits));
  options.vector_path =
      static_cast<VectorPath>(arguments.choice("--vector", {"best", "avx512", "avx2", "portable", "neon"}));
  return options;
}

/// Checks configs, one question at a time. Standard input is read only once.
class Checker {
 public:
  explicit Checker(const Arguments& arguments)
      : arguments_(arguments), options_(options_of(arguments)), control_(arguments.control()) {}

  Checked check(const std::string& path, std::optional<Terminals> terminals) {
    const Control reading = with_grace(control_);
    const bool is_read_once = path == "-" || (file_exists(path) && !holds_data(path));
    if (is_read_once && !streams_.contains(path)) streams_[path] = arguments_.read(path, kMaxConfigMib);
    Config config = is_read_once
                        ? parse_config(streams_[path], display_name(path), terminals, reading, arguments_.settings())
                        : arguments_.config(path, terminals, reading);
    VerifyOptions options = options_;
    options.terminals = config.terminals;
    if (!options.claim && !ignores_claim(arguments_)) options.claim = config.claim;
    return Arguments::blame(display_name(path), [&] {
      const std::int64_t radicand = options.claim.value_or(0).radicand();
      if (radicand != 0 && config.radicand != 0 && radicand != config.radicand)
        throw InputError("two different fields: --claim has another root than the config");
      const std::optional<std::string> saved = arguments_.text("--checkpoint");
      Verification result = saved ? verify_with_checkpoint(config.mixture, options, *saved, control_)
                                  : verify(config.mixture, options, control_);
      return Checked{std::move(config), std::move(result)};
    });
  }

 private:
  const Arguments& arguments_;
  VerifyOptions options_;
  Control control_;
  std::map<std::string, std::string> streams_;
};

ExitCode verify_several(const Arguments& arguments, const std::optional<std::string>& output) {
  if (arguments.text("--checkpoint")) throw InputError("--checkpoint: it takes one config and one number of terminals");
  Checker checker(arguments);
  std::vector<std::vector<std::string>> rows = {
      {"config", "verdict", "claim", "lower", "upper", "terminals", "method"}};
  Json results = Json::array();
  ExitCode worst = ExitCode::done;
  bool stopped_early = false;
  std::set<std::string> assumptions;
  for (const std::string& path : arguments.files) {
    for (const std::optional<Terminals>& terminals : arguments.terminals_list()) {
      try {
        const auto [config, result] = checker.check(path, terminals);
        worst = worse_of(worst, code_of(result.verdict));
        rows.push_back({path, name_of(result.verdict), result.claim ? result.claim->text() : "-", result.lower_text(),
                        result.unbounded ? "unbounded" : result.upper_text(), result.terminals.text(),
                        name_of(result.method)});
        results.push_back(result_json(config, result));
        if (!result.assumes.empty()) rows.back().emplace_back("by the given formula");
        assumptions.insert(result.assumes.begin(), result.assumes.end());
        stopped_early = stopped_early || std::count(result.notes.begin(), result.notes.end(), kStoppedAtVerdict) > 0;
      } catch (...) {
        const Failure failure = report_failure(arguments.session);
        worst = worse_of(worst, failure.code);
        rows.push_back({path, failure.code == ExitCode::inconclusive ? "inconclusive" : "error", "", "", "",
                        terminals ? terminals->text() : ""});
        results.push_back({{"error", failure.message}, {"exit", static_cast<int>(failure.code)}});
      }
    }
  }
  const std::string json = json_text({{"format", 1}, {"results", results}});
  if (output && output != "-") write_file(*output, json);
  if (arguments.json || output == "-") {
    arguments.print(json);
  } else {
    arguments.print(table_text(rows));
    for (const std::string& assumption : assumptions) arguments.print("assumes: " + assumption + "\n");
    if (stopped_early)
      arguments.tell("note: a run with a claim stops at its verdict; --tolerance T narrows the enclosures");
  }
  return worst;
}

void check_checkpoint_option(const Arguments& arguments, const std::optional<std::string>& output) {
  const std::optional<std::string> saved = arguments.text("--checkpoint");
  if (!saved) return;
  if (saved->empty()) throw InputError("--checkpoint: the file name is empty");
  if (output && std::filesystem::weakly_canonical(std::filesystem::absolute(*output)) ==
                    std::filesystem::weakly_canonical(std::filesystem::absolute(*saved)))
    throw InputError("--checkpoint and --output name the same file");
}

ExitCode run_verify(const Arguments& arguments) {
  const std::optional<std::string> output = arguments.output();
  check_checkpoint_option(arguments, output);
  const std::vector<std::optional<Terminals>> terminals = arguments.terminals_list();
  const bool is_range = arguments.text("--terminals").value_or("").find("..") != std::string::npos;
  if (arguments.files.size() > 1 || terminals.size() > 1 || is_range) return verify_several(arguments, output);
  const auto [config, result] = Checker(arguments).check(arguments.files[0], terminals[0]);
  if (output && output != "-") write_file(*output, result_text(config, result));
  arguments.print(arguments.json || output == "-" ? result_text(config, result)
                                                  : report_text(config, result, arguments.files[0]));
  return code_of(result.verdict);
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Prove or refute a bound on a mixture's cut density",
          "cutdensity verify 1.2965 --method grid --claim 1.296445",
          "CONFIG...",
          {{"--claim", "X|none", "The bound to prove, in place of the config's"},
           {"--method", "auto|grid|exact|adaptive", "How to prove it (default auto)"},
           {"--grid-bits", "N", "The grid's step is 2^-N, from 4 to 20 (default 16)"},
           {"--tolerance", "T", "Go on until upper - lower is at most T"},
           {"--terminals", "K|any", "The number of terminals, in place of the config's; 3..8 or 3,4,any give a table"},
           set_option(),
           {"--vector", "best|avx512|avx2|neon|portable", "The instruction set; all give the same result"},
           {"--output", "FILE", "Write the JSON result to this file"},
           {"--checkpoint", "FILE", "Save progress to this file, and resume from it"},
           time_limit_option(),
           threads_option()},
          run_verify};
}

}  // namespace cutdensity::cli
