#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("Each verdict and each kind of failure has its exit code") {
  const Shell shell;
  for (const auto& [arguments, code] :
       std::vector<std::pair<std::string, int>>{{"1.2965", 0},
                                                {"- < $SOURCE/configs/1.2965.json", 0},
                                                {"1.2965 --claim 1.29", 1},
                                                {"missing.json", 2},
                                                {"1.2965 --grid-bits 21", 2},
                                                {"1.2965 --clam 2", 2},
                                                {"1.2965 --time-limit 0", 3},
                                                {"1.2965 --method grid --grid-bits 4", 3},
                                                {"1.2965 --output no/such/folder.json", 4},
                                                {"1.2965 >&-", 4},
                                                {"1.2965 1.3438", 0},
                                                {"1.2965 1.3438 --claim 1.3", 1},
                                                {"1.2965 1.3438 --claim 1.2965 --method grid --grid-bits 4", 1},
                                                {"1.3438 missing.json --claim 1.3", 2}}) {
    CAPTURE(arguments);
    CHECK(shell.code_of("cutdensity verify " + arguments) == code);
  }
}

TEST_CASE("With --json, standard output is one object, and --output writes the same") {
  const Shell shell;
  const Ran ran = shell.run("cutdensity verify 1.2965 --method grid --grid-bits 12 --json --output r.json");
  CHECK(ran.err.empty());
  CHECK(ran.out == shell.read("r.json"));
  CHECK(ran.json().at("verdict") == "certified");
  CHECK(ran.json().at("grid").at("points") == 2049 * 2049);
  CHECK(shell.run("cutdensity verify nothing --json").json().at("exit") == 2);
  CHECK(shell.run("cutdensity verify 1.2965 1.3438 --json").json().at("results").size() == 2);
}

TEST_CASE("A refutation's report gives a command that confirms it") {
  const Shell shell;
  const std::string report = shell.run("cutdensity verify 1.2965 --claim 1.2964442").out;
  CHECK_THAT(report, has_text("refuted") && has_text("Rescaled"));
  const std::size_t start = report.find("cutdensity density");
  const Ran confirmed = shell.run(report.substr(start, report.find('\n', start) - start) + " --json");
  CHECK(number(confirmed.json().at("lower").get<std::string>()) > number("1.2964442"));
}

TEST_CASE("Ctrl-C gives exit 3 and a sound enclosure") {
  const Ran ran = Shell().run(
      "timeout --preserve-status -s INT 1 cutdensity verify 1.2965 --method grid --grid-bits 20 --vector portable "
      "--threads 1 --json");
  CHECK(ran.code == 3);
  CHECK(number(ran.json().at("lower").get<std::string>()) <= number("1.2964442528"));
  CHECK(number(ran.json().at("upper").get<std::string>()) >= number("1.2964442527"));
}

TEST_CASE("An input file is never overwritten, and a name cannot steer the terminal") {
  const Shell shell;
  const std::string config = R"({"name": "a\u001b[2Jb", "schemes": [{"type": "exponential-clocks", "weight": 1}]})";
  shell.write("c.json", config);
  CHECK(shell.code_of("cutdensity verify c.json --output ./c.json") == 2);
  CHECK(shell.read("c.json") == config);
  CHECK_THAT(shell.run("cutdensity verify c.json").out, has_text("bounded") && !has_text("\x1b"));
}

TEST_CASE("A report describes the method that gave the upper bound") {
  const Shell shell;
  const std::string verify = "cutdensity verify 1.2965 --terminals 3 --claim 1.25 --tolerance 1e-15";
  const Json json = shell.run(verify + " --json").json();
  CHECK(json.at("method") == "adaptive");
  CHECK(!json.contains("grid"));
  CHECK(json.at("parts").at(0).at("upper") == json.at("upper"));
  CHECK_THAT(shell.run(verify).out, !has_text("grid"));
  const Json ckr = shell.run("cutdensity verify ckr-3-2 --terminals 3 --claim 1.2 --tolerance 1e-15 --json").json();
  CHECK(ckr.at("method") == "exact");
  CHECK(ckr.at("exact_upper") == "7/6");
  CHECK_THAT(shell.run("cutdensity verify ckr-3-2 --method grid --grid-bits 8").out, has_text("at least 0,"));
  const Json stopped = shell.run("cutdensity verify 1.2965 --method grid --time-limit 0 --json").json();
  CHECK(stopped.at("parts").at(0).at("upper") == stopped.at("upper"));
}

TEST_CASE("The report of an unbounded density says so first") {
  const Shell shell;
  shell.write("c.json", R"({"schemes": [{"type": "kleinberg-tardos", "weight": 1,
                            "density": [{"from": 0, "to": 1, "linear": [0, 2]}]}]})");
  CHECK(shell.run("cutdensity verify c.json").out.starts_with("unbounded: "));
  CHECK(shell.run("cutdensity verify c.json --claim 9").out.starts_with("refuted: the cut density is unbounded"));
}

}  // namespace cutdensity
