#include "cli/failure.hpp"
#include "io/result.hpp"
#include "io/result_json.hpp"
#include "text/files.hpp"
#include "text/output_file.hpp"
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

VerifyOptions options_of(const Arguments& arguments) {
  VerifyOptions options;
  options.claim = arguments.number("--claim");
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

Checked check(const std::string& path, VerifyOptions options, std::optional<Terminals> terminals,
              const Control& control) {
  // Reading gets a moment of grace, so that even a time limit of 0 reports a sound enclosure.
  Control reading = control;
  if (reading.deadline) *reading.deadline += std::chrono::seconds(1);
  Config config = load_config(path, terminals, reading);
  options.terminals = config.terminals;
  if (!options.claim) options.claim = config.claim;
  return Arguments::blame(display_name(path), [&] {
    const std::int64_t radicand = options.claim.value_or(0).radicand();
    if (radicand != 0 && config.radicand != 0 && radicand != config.radicand)
      throw InputError("two different fields: --claim has another root than the config");
    Verification result = verify(config.mixture, options, control);
    return Checked{std::move(config), std::move(result)};
  });
}

ExitCode verify_several(const Arguments& arguments, const std::optional<std::string>& output) {
  const VerifyOptions options = options_of(arguments);
  const std::optional<Terminals> terminals = arguments.terminals();
  const Control control = arguments.control();
  std::vector<std::vector<std::string>> rows = {
      {"config", "verdict", "claim", "lower", "upper", "terminals", "method"}};
  Json results = Json::array();
  ExitCode worst = ExitCode::done;
  for (const std::string& path : arguments.files) {
    try {
      const auto [config, result] = check(path, options, terminals, control);
      worst = worse_of(worst, code_of(result.verdict));
      rows.push_back({path, name_of(result.verdict), result.claim ? result.claim->text() : "-", result.lower_text(),
                      result.unbounded ? "unbounded" : result.upper_text(), result.terminals.text(),
                      name_of(result.method)});
      results.push_back(result_json(config, result));
    } catch (...) {
      const Failure failure = report_failure();
      worst = worse_of(worst, failure.code);
      rows.push_back({path, failure.code == ExitCode::inconclusive ? "inconclusive" : "error"});
      results.push_back({{"error", failure.message}, {"exit", static_cast<int>(failure.code)}});
    }
  }
  const std::string json = json_text({{"format", 1}, {"results", results}});
  if (output && output != "-") write_file(*output, json);
  print(arguments.json || output == "-" ? json : table_text(rows));
  return worst;
}

ExitCode run_verify(const Arguments& arguments) {
  const std::optional<std::string> output = arguments.output();
  if (arguments.files.size() > 1) return verify_several(arguments, output);
  const auto [config, result] =
      check(arguments.files[0], options_of(arguments), arguments.terminals(), arguments.control());
  if (output && output != "-") write_file(*output, result_text(config, result));
  print(arguments.json || output == "-" ? result_text(config, result)
                                        : report_text(config, result, arguments.files[0]));
  return code_of(result.verdict);
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Prove or refute a bound on a mixture's cut density",
          "cutdensity verify 1.2965 --method grid --claim 1.296445",
          "CONFIG...",
          {{"--claim", "X", "The bound to prove, in place of the config's"},
           {"--method", "auto|grid|exact|adaptive", "How to prove it (default auto)"},
           {"--grid-bits", "N", "The grid's step is 2^-N, from 4 to 20 (default 16)"},
           {"--tolerance", "T", "Go on until upper - lower is at most T"},
           {"--terminals", "K|any", "The number of terminals, in place of the config's"},
           {"--vector", "best|avx512|avx2|neon|portable", "The instruction set; all give the same result"},
           {"--output", "FILE", "Write the JSON result to this file"},
           time_limit_option(),
           threads_option()},
          run_verify};
}

}  // namespace cutdensity::cli
