// A command says what it could not do, and what to try next.

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("The files that release 1.2.0 misread are refused, with both readings") {
  for (const char* name : {"three-halves", "julia-claim", "constant-e", "repeating-decimal"}) {
    const Ran ran = Shell().run(std::string("cutdensity verify $SOURCE/tests/inputs/") + name + ".json");
    CHECK(ran.code == 2);
    CHECK_THAT(ran.err, has_text("two readings"));
  }
  for (const std::string option : {"--terminals 10-3", "--terminals 3,10-3", "--threads 2-1", "--claim 3/4+1/4√5"})
    CHECK(Shell().code_of("cutdensity verify 1.2965 " + option) == 2);
  CHECK(Shell().code_of("cutdensity density 1.2965 --at 'Rational(1, 3),2//3'") == 0);
}

TEST_CASE("A claim that is a rounded fraction is told so") {
  const Shell shell;
  CHECK_THAT(shell.run("cutdensity verify bns-4-3 --claim 1.3333333333333333").out, has_text("--claim 4/3"));
  CHECK_THAT(shell.run("cutdensity verify bns-4-3 --claim 1.333333333333 --method adaptive").out,
             has_text("--claim 4/3"));
  CHECK_THAT(shell.run("cutdensity verify 1.309017 --claim 1.309016994374947").out, has_text("3/4+1/4*sqrt(5)"));
  CHECK_THAT(shell.run("cutdensity verify bns-4-3 --claim 1.3333").out,
             has_text("cutdensity explain bns-4-3") && !has_text("--claim"));
}

TEST_CASE("A path into a checkout that is not there suggests the bundled name") {
  const Ran ran = Shell().run("cutdensity verify configs/1.2965.json");
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, has_text("give its name: 1.2965"));
}

TEST_CASE("explain is short unless it is asked for its measure", "[slow]") {
  const auto lines_of = [](const std::string& text) { return std::count(text.begin(), text.end(), '\n'); };
  CHECK(lines_of(Shell().run("cutdensity explain records/short").out) < 60);
  CHECK(lines_of(Shell().run("cutdensity explain 1.309017 --measure").out) > 200);
}

TEST_CASE("At its time limit explain gives what it has") {
  for (const char* question : {"1.2965 --time-limit 0", "records/k10 --time-limit 2 --threads 1"}) {
    const Ran ran = Shell().run(std::string("cutdensity explain --json ") + question);
    const Json json = ran.json();
    CHECK(ran.code == 3);
    CHECK(number(json.at("lower").get<std::string>()) <= number(json.at("upper").get<std::string>()));
    CHECK(!json.at("places").empty());
    CHECK_THAT(json.at("notes").dump(), has_text("Time ran out"));
  }
}

TEST_CASE("optimize keeps to --digits and --cells, and says when it returns its start", "[slow]") {
  const Shell shell;
  REQUIRE(shell.code_of("cutdensity optimize --from records/k3 --digits 2 --cells 4 --rounds 3 --output short.json") ==
          0);
  const Config config = parse_config(shell.read("short.json"), "");
  for (const Exact& knot : config.mixture.knots()) {
    CHECK((4 * knot).is_integer());
    for (const Scheme& scheme : config.mixture.schemes()) {
      for (const Part& part : scheme.parts) CHECK((100 * part.density.value(knot, Side::right)).is_integer());
    }
  }
  CHECK_THAT(shell.run("cutdensity optimize --from records/k3 --rounds 1 --output same.json").err,
             has_text("unchanged"));
  const Config same = parse_config(shell.read("same.json"), "");
  CHECK(same.source == sample("records/k3").source);
  CHECK(same.claim <= sample("records/k3").claim);
}

TEST_CASE("Every row of plot's CSV has six fields") {
  std::istringstream rows(
      Shell().run("cutdensity plot records/short --resolution 4 --output f.csv >log; grep -v '^#' f.csv").out);
  int count = 0;
  for (std::string row; std::getline(rows, row); ++count) REQUIRE(std::count(row.begin(), row.end(), ',') == 5);
  CHECK(count > 100);
}

}  // namespace cutdensity
