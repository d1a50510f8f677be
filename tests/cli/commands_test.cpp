#include "cli/command.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("Every command has help with an example, and the manual names its options") {
  const Shell shell;
  const std::string manual = shell.run("cat $SOURCE/docs/commands.md").out;
  for (const cli::Command& command : cli::all_commands()) {
    const Ran ran = shell.run("cutdensity " + command.name + " --help");
    CHECK(ran.code == 0);
    CHECK_THAT(ran.out, has_text(command.example) && has_text("--json"));
    for (const cli::Option& option : command.options) CHECK(manual.find("`" + option.name) != std::string::npos);
  }
  CHECK_THAT(shell.run("cutdensity verfy").err, has_text("\"verify\""));
  CHECK_THAT(shell.run("cutdensity list").out, has_text("1.2965") && has_text("records/any"));
}

TEST_CASE("density and simulate agree at a point") {
  const Shell shell;
  CHECK_THAT(shell.run("cutdensity density 1.2965 --at 0.1,0.2,0.7").out, has_text("1.17660375511"));
  CHECK(shell.run("cutdensity simulate 1.2965 --at 0.1,0.2,0.7 --samples 200000 --json").json().at("agrees") == true);
  CHECK(shell.code_of("cutdensity density 1.2965 --at 0.1,0.2") == 2);
  CHECK(shell.code_of("cutdensity density 1.2965 --at 0.1,0.2 --terminals any") == 0);
}

TEST_CASE("optimize writes a proved config, and never replaces a better one or another file") {
  const Shell shell;
  const std::string weak = "cutdensity optimize --family paper --schemes single-threshold --b 1/2 --output ";
  REQUIRE(shell.code_of(weak + "new.json") == 0);
  CHECK(shell.run("cutdensity verify new.json --json").json().at("verdict") == "certified");
  CHECK(shell.code_of("cp $SOURCE/configs/1.30217.json good.json; " + weak + "good.json") == 0);
  CHECK(shell.code_of("cmp good.json $SOURCE/configs/1.30217.json") == 0);
  shell.write("notes.txt", "my notes");
  CHECK(shell.code_of(weak + "notes.txt") == 2);
  CHECK(shell.read("notes.txt") == "my notes");
}

TEST_CASE("A search that is killed leaves a proved config") {
  const Shell shell;
  CHECK(shell.code_of("cutdensity optimize --output c.json & until [ -s c.json ]; do sleep 0.1; done; kill -9 $!\n"
                      "cutdensity verify c.json") == 0);
}

TEST_CASE("solve prints a cut with its bound, and writes labels that stay text") {
  const Shell shell;
  shell.write("g.csv", "from,to,weight\na,=x,3\nb,=x,1\nc,=x,1.5\n");
  const std::string solve = "cutdensity solve g.csv --terminals a,b,c";
  const Json json = shell.run(solve + " --json --output labels.csv").json();
  CHECK(json.at("cut") == 2.5);
  CHECK(json.at("lower_bound") == 2.5);
  CHECK(json.at("labels").at("=x") == "a");
  CHECK(number(json.at("guarantee").get<std::string>()) < number("1.2746"));
  CHECK_THAT(shell.read("labels.csv"), has_text("'=x"));
  CHECK_THAT(shell.run(solve).out, has_text("optimal"));

  shell.write("false.json", R"({"claim": 1, "schemes": [{"type": "exponential-clocks", "weight": 1}]})");
  CHECK(shell.run(solve + " --config false.json --json").json().at("guarantee") == "2");
}

TEST_CASE("realizable answers with its exit code") {
  const Shell shell;
  CHECK(shell.code_of("echo '[[0.25, 0.25], [0.25, 0.25]]' | cutdensity realizable -") == 0);
  const Ran ran = shell.run("printf '0,1/2\\n1/2,0\\n' | cutdensity realizable - --json");
  CHECK(ran.code == 1);
  CHECK(ran.json().at("verdict") == "not-realizable");
  CHECK(ran.json().at("k") == 3);
}

TEST_CASE("plot writes SVG, or CSV") {
  const Shell shell;
  CHECK(shell.code_of("cutdensity plot 1.2965 --resolution 20 --output f.svg") == 0);
  CHECK(shell.read("f.svg").ends_with("</svg>\n"));  // tests/python has it parsed.
  CHECK(shell.code_of("cutdensity plot 1.2965 --resolution 20 --output f.csv") == 0);
  CHECK_THAT(shell.read("f.csv"), has_text("id,panel,series,x,y,z\n0,maximum,maximum,0.23,0.115"));
  CHECK(shell.code_of("cutdensity plot 1.2965 --output f.png") == 2);
}

TEST_CASE("optimize reports its own claim beside a better one in the file, and says how to resume") {
  const Shell shell;
  const std::string weak =
      "cp $SOURCE/configs/1.2965.json c.json; cutdensity optimize --family paper --b 0.6 "
      "--schemes exponential-clocks,single-threshold --output c.json";
  const Json json = shell.run(weak + " --json").json();
  CHECK(number(json.at("claim").get<std::string>()) <= number("1.2965"));
  CHECK(number(json.at("found").get<std::string>()) > number("1.309"));
  CHECK_THAT(shell.run(weak).out,
             has_text("certified: 1.296445") && has_text("found " + json.at("found").get<std::string>()));
  const Ran stopped =
      shell.run("cutdensity optimize --output 'a b' & until [ -s 'a b' ]; do sleep 0.1; done; kill -INT $!; wait $!");
  CHECK(stopped.code == 3);
  CHECK_THAT(stopped.err, has_text("cutdensity optimize --from 'a b' --output 'a b'"));
}

TEST_CASE("solve prints a bound with its own digits, rounded down") {
  const Shell shell;
  CHECK_THAT(shell.run("echo a b 1.000444 | cutdensity solve - --terminals a,b --json").out,
             has_text("\"lower_bound\": 1.000444,") && has_text("\"cut\": 1.000444,"));
  CHECK_THAT(shell.run("echo a b 2/3 | cutdensity solve - --terminals a,b --json").out,
             has_text("\"lower_bound\": 0.666666666666666,") && has_text("\"cut\": 0.666666666666667,"));
}

}  // namespace cutdensity
