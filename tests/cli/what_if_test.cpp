#include "tests/helpers/catch.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {
namespace {

constexpr const char* kWithConstants =
    R"({"name": "50% \\input{x} $_&", "claim": "4/3", "constants": {"p": "2/3", "q": "1-p"}, "schemes": [
  {"type": "exponential-clocks", "weight": "p"}, {"type": "single-threshold", "weight": "q", "density": "2u"}]})";

}  // namespace

TEST_CASE("The option --set replaces a constant in every command that takes a config") {
  const Shell shell;
  shell.write("c.json", kWithConstants);
  shell.write("g.txt", "a b\n");
  const Ran refuted = shell.run("cutdensity verify --set p=0.6 c.json");
  CHECK(refuted.code == 1);
  CHECK_THAT(refuted.out, has_text("1.4000000000") && has_text("density c.json --set "));
  CHECK(shell.run("cutdensity show c.json --set p=1/4 --set=q=3/4 --json")
            .json()
            .at("mixture")
            .at("schemes")
            .at(1)
            .at("weight") == "3/4");
  for (const std::string command :
       {"verify c.json", "density c.json --at 0.5,0.5", "simulate c.json --at 0.5,0.5", "plot c.json --output f.svg",
        "explain c.json", "show c.json", "optimize --from c.json --output o.json",
        "solve g.txt --terminals a,b --config c.json"}) {
    CAPTURE(command);
    const Ran ran = shell.run("cutdensity " + command + " --set r=1");
    CHECK(ran.code == 2);
    CHECK_THAT(ran.err, has_text("it has p, q"));
  }
  CHECK_THAT(shell.run("cutdensity verify c.json --set p").err, has_text("NAME=VALUE"));
}

TEST_CASE("With --claim none it bounds the supremum, and a run that stops at its verdict says so") {
  const Shell shell;
  CHECK_THAT(shell.run("cutdensity verify 1.2965").out, has_text("stopped at its verdict") && has_text("--tolerance"));
  CHECK_THAT(shell.run("cutdensity verify 1.2965 --claim none").out,
             has_text("bounded") && has_text("1.296444") && !has_text("stopped"));
}

TEST_CASE("A list of terminals gives one table") {
  const Shell shell;
  const Json results =
      shell.run("cutdensity verify - --terminals 3..5,any --json <$SOURCE/configs/ckr-3-2.json").json().at("results");
  REQUIRE(results.size() == 4);
  CHECK(results[1].at("exact_upper") == "5/4");
  CHECK(results[3].at("terminals") == "any");
  for (const char* list : {"5..3", "3..any", "2..5000", "3,,4"})
    CHECK(shell.code_of(std::string("cutdensity verify 1.2965 --terminals ") + list) == 2);
}

TEST_CASE("show prints the mixture, and a theorem only if it is proved") {
  const Shell shell;
  shell.write("c.json", kWithConstants);
  CHECK_THAT(shell.run("cutdensity show c.json").out,
             has_text("single-threshold") && has_text("1/3") && has_text("linear, 0 to 2"));
  CHECK_THAT(shell.run("cutdensity show $SOURCE/tests/cases/three-stages.json").out, has_text("stage 2, length"));
  CHECK_THAT(shell.run("cutdensity show c.json --latex").out,
             has_text("\\begin{tabular}") && has_text("$\\frac{4}{3}$ times") &&
                 has_text(R"(50\% \textbackslash{}input\{x\} \$\_\&)"));
  CHECK_THAT(shell.run("cutdensity show 1.309017 --latex").out, has_text(R"(\frac{3}{4}+\frac{1}{4}\sqrt{5})"));
  const Ran wrong = shell.run("cutdensity show c.json --latex --set p=0.6");
  CHECK(wrong.code == 1);
  CHECK_THAT(wrong.out, has_text("tabular") && !has_text("Theorem"));
}

TEST_CASE("show writes data for Coq, or says what the formal proof does not cover") {
  const Shell shell;
  shell.write("c.json", kWithConstants);
  CHECK_THAT(shell.run("cutdensity show c.json --coq").out,
             has_text("(2#3, Staged [] curve_1)") && has_text("(1#3, Single curve_2)") && has_text("[[0; 0; 1];") &&
                 has_text("the_ratio : Q := 4#3.") && !has_text("input"));
  const auto scheme = [&](const std::string& file, const std::string& type, const std::string& density) {
    shell.write(file,
                R"({"claim": 2, "schemes": [{"weight": 1, "type": ")" + type + R"(", "density": )" + density + "}]}");
  };
  scheme("rising.json", "independent-thresholds", R"("2u")");
  scheme("power.json", "single-threshold", R"({"power": "1.5"})");
  for (const auto& [arguments, cause] :
       {std::pair{"c.json --terminals 11", "up to 10 or for any number of terminals"},
        {"1.309017", "rational claim"},
        {"1.309017 --claim 1.31", "rational numbers"},
        {"c.json --claim none", "needs a claim"},
        {"c.json --latex", "not both"},
        {"rising.json", "rising.json: the formal proof needs a density of independent"},
        {"power.json", "is a power"}}) {
    const Ran ran = shell.run(std::string("cutdensity show --coq ") + arguments);
    CHECK(ran.code == 2);
    CHECK_THAT(ran.err, has_text(cause));
  }
}

}  // namespace cutdensity
