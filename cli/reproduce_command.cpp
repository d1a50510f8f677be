#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/json_output.hpp"
#include "tools/paper/reproduce.hpp"

namespace cutdensity::cli {
namespace {

ExitCode run_reproduce(const Arguments& arguments) {
  std::vector<std::vector<std::string>> table;
  Json rows = Json::array();
  std::string section;
  std::string errata;
  std::size_t errata_count = 0;
  bool explained = true;
  for (const PaperRow& row : reproduce_paper(arguments.control())) {
    if (row.section != section) {
      if (!table.empty()) table.emplace_back();
      section = row.section;
      table.push_back({section, "printed", "computed", "agrees"});
    }
    std::string verdict = row.agrees ? "yes" : "NO";
    if (!row.erratum.empty()) {
      const std::string mark = "[" + std::to_string(++errata_count) + "]";
      verdict = "no: the paper is wrong " + mark;
      errata.append(mark).append(" ").append(row.erratum).append("\n");
    }
    explained = explained && (row.agrees || !row.erratum.empty());
    table.push_back({"  " + row.quantity, row.printed, row.computed, verdict});
    rows.push_back({{"section", row.section},
                    {"quantity", row.quantity},
                    {"printed", row.printed},
                    {"computed", row.computed},
                    {"agrees", row.agrees},
                    {"erratum", row.erratum.empty() ? Json() : Json(row.erratum)}});
  }
  arguments.print(arguments.json ? json_text({{"rows", rows}}) : table_text(table) + "\n" + errata);
  return explained ? ExitCode::done : ExitCode::refuted;
}

}  // namespace

Command reproduce_command() {
  return {"reproduce",
          "Recompute the constants of Sharma and Vondrak's paper",
          "cutdensity reproduce",
          "",
          {time_limit_option(), threads_option()},
          run_reproduce};
}

}  // namespace cutdensity::cli
