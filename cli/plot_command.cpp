#include "base/text/files.hpp"
#include "base/text/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/config.hpp"
#include "io/json_output.hpp"
#include "io/output_file.hpp"
#include "tools/plot/figure.hpp"

namespace cutdensity::cli {
namespace {

ExitCode run_plot(const Arguments& arguments) {
  const std::string path = arguments.required("--output");
  const bool as_csv = keyword_of(path).ends_with(".csv");
  if (!as_csv && !keyword_of(path).ends_with(".svg") && !path.empty() && !is_stream(path))
    throw InputError("--output: the name must end in .svg or .csv, or be - for SVG on standard output");
  const bool to_standard_output = arguments.output() == "-";
  if (to_standard_output && arguments.json) throw InputError("--output and --json both need standard output");
  const auto resolution = static_cast<std::size_t>(arguments.integer("--resolution", 2, kMostResolution, 200));
  const Control control = arguments.control();
  const std::string& file = arguments.files[0];
  const Config config = arguments.config(file, arguments.terminals(), control);
  const std::string title = config.name.empty() ? file.substr(file.rfind('/') + 1) : config.name;
  const Figure figure = Arguments::blame(
      display_name(file), [&] { return figure_of(config.mixture, config.terminals, title, resolution, control); });
  const std::string text = as_csv ? figure_csv(figure) : figure_svg(figure);
  if (to_standard_output) {
    arguments.print(text);
    return ExitCode::done;
  }
  write_file(path, text);
  arguments.print(arguments.json ? json_text({{"output", path}, {"maximum", figure.maximum}, {"at", figure.maximum_at}})
                                 : "written to " + printable(path) + "\n");
  return ExitCode::done;
}

}  // namespace

Command plot_command() {
  return {"plot",
          "Draw a mixture and its worst-case cut density",
          "cutdensity plot 1.2965 --output figure.svg",
          "CONFIG",
          {{"--output", "FILE", "FILE.svg for the figure, or FILE.csv for its data (required)"},
           terminals_option(),
           set_option(),
           {"--resolution", "N", "Squares of the heat map along [0, 1], up to 256 (default 200)"},
           time_limit_option(),
           threads_option()},
          run_plot};
}

}  // namespace cutdensity::cli
