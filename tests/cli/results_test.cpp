// `./run results` rewrites what these tests find stale.

#include <set>

#include "io/reader/bundled.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("The stored results are those of today's configs", "[slow]") {
  // .ci/run proves these.
  const std::set<std::string> kLongProofs = {"records/k4", "records/k7", "records/k8", "records/k9", "records/k10"};
  const Shell shell;
  for (const BundledConfig& bundled : bundled_configs()) {
    const std::string name(bundled.name);
    CAPTURE(name);
    if (kLongProofs.contains(name)) continue;
    const std::string stored = shell.run("cat $SOURCE/results/" + name + ".json").out;
    CHECK(Json::parse(stored).at("verdict") == "certified");
    CHECK(shell.run("cutdensity verify " + name + " --json").out == stored);
  }
}

TEST_CASE("The stored output of reproduce is today's", "[slow]") {
  const Shell shell;
  const Ran ran = shell.run("cutdensity reproduce");
  CHECK(ran.code == 0);
  CHECK(ran.out == shell.run("cat $SOURCE/results/reproduce.txt").out);
}

TEST_CASE("The manual's commands run, and print what it shows", "[slow]") {
  const Shell shell;
  std::istringstream tutorial(shell.run("cat $SOURCE/docs/*.md $SOURCE/README.md").out);
  Ran last;
  int commands = 0;
  bool in_console = false;
  for (std::string line; std::getline(tutorial, line);) {
    CAPTURE(line);
    if (line.starts_with("```")) {
      in_console = line == "```console";
    } else if (in_console && line.starts_with("$ ")) {
      last = shell.run(line.starts_with("$ ./run ") ? "cutdensity " + line.substr(8) : line.substr(2));
      CHECK(last.code == (last.out.starts_with("refuted") ? 1 : 0));
      ++commands;
    } else if (in_console) {
      CHECK_THAT(last.out, has_text(line.substr(0, line.find("..."))));
    }
  }
  CHECK(commands >= 8);
}

}  // namespace cutdensity
