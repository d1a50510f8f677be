#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/config.hpp"
#include "io/reader/bundled.hpp"
#include "io/result_json.hpp"

namespace cutdensity::cli {
namespace {

ExitCode run_list(const Arguments& arguments) {
  std::vector<std::vector<std::string>> rows = {{"config", "claim", "terminals", "schemes", "name"}};
  Json configs = Json::array();
  for (const BundledConfig& bundled : bundled_configs()) {
    const std::string name(bundled.name);
    const Config config = parse_config(bundled.text, name);
    const std::string claim = config.claim ? config.claim->text() : "";
    const std::size_t schemes = config.mixture.schemes().size();
    rows.push_back({name, claim, config.terminals.text(), std::to_string(schemes), config.name});
    configs.push_back({{"config", name},
                       {"claim", claim},
                       {"terminals", json_of(config.terminals)},
                       {"schemes", schemes},
                       {"name", config.name},
                       {"source", config.source}});
  }
  arguments.print(arguments.json ? json_text({{"configs", configs}}) : table_text(rows));
  return ExitCode::done;
}

}  // namespace

Command list_command() {
  return {"list", "Show the bundled configs, which any command takes by name", "cutdensity list", "", {}, run_list};
}

}  // namespace cutdensity::cli
