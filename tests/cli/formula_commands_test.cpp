// Every command, on a mixture with formula schemes.

#include "tests/helpers/catch.hpp"
#include "tests/helpers/formulas.hpp"
#include "tests/helpers/shell.hpp"
#include "tests/helpers/suprema.hpp"

namespace cutdensity {
namespace {

constexpr const char* kAscending = " $SOURCE/tests/cases/formula-ascending.json ";

Ran on_ascending(const Shell& shell, const std::string& command, const std::string& options = "") {
  return shell.run("cutdensity " + command + kAscending + options);
}

}  // namespace

TEST_CASE("Every verdict on a formula says what it assumes") {
  const Shell shell;
  for (const char* claim : {"1.6", "1.5", "none"}) {
    const std::string option = std::string("--claim ") + claim;
    CHECK_THAT(on_ascending(shell, "verify", option).out, has_text("given formula"));
    CHECK(on_ascending(shell, "verify", option + " --json").json().at("assumes").size() == 1);
  }
  CHECK_THAT(on_ascending(shell, "verify", "--terminals 3,4").out, has_text("given formula"));
  CHECK_THAT(on_ascending(shell, "show", "--latex --claim 1.6").out, has_text("Theorem") && has_text("given formula"));
  CHECK_THAT(on_ascending(shell, "explain").out, has_text("given formula") && has_text("limit"));
  CHECK(!shell.run("cutdensity verify 1.2965 --json").json().contains("assumes"));
}

TEST_CASE("What needs an algorithm refuses a formula, and says why") {
  const Shell shell;
  shell.write("g.txt", "a b 1\nb c 1\nc d 1\nd a 1\n");
  for (const Ran& ran :
       {on_ascending(shell, "solve g.txt --terminals a,b,c,d --config"),
        on_ascending(shell, "simulate", "--at 0.1,0.2,0.3,0.4"), on_ascending(shell, "show", "--coq")}) {
    CHECK(ran.code == 2);
    CHECK_THAT(ran.err, has_text("formula") && has_text("algorithm"));
  }
}

TEST_CASE("A formula is shown, drawn, evaluated and resumed") {
  const Shell shell;
  CHECK_THAT(on_ascending(shell, "show").out, has_text("product_below(F(u) - F(v))"));
  CHECK(on_ascending(shell, "plot", "--resolution 20 --output p.svg").code == 0);
  CHECK_THAT(shell.read("p.svg"), has_text("formula"));
  const Ran first = on_ascending(shell, "verify", "--checkpoint saved --json");
  const Json resumed = on_ascending(shell, "verify", "--checkpoint saved --json").json();
  CHECK(resumed.at("upper") == first.json().at("upper"));
  CHECK_THAT(resumed.at("notes").dump(), has_text("Resumed"));
  shell.write("other.json", formula_text("u"));
  CHECK(shell.code_of("cutdensity verify other.json --terminals 4 --checkpoint saved") == 2);
}

TEST_CASE("The search moves a formula's curves, and tells whether it helps") {
  const Shell shell;
  shell.write("mine.json", formula_text(five_terms().at(1).second, R"({"F": "1/2 + u"})"));
  const std::string search = " --terminals 3 --cells 4 --rounds 12 --max-schemes 8 --json --output ";
  const Json alone = shell.run("cutdensity optimize --from mine.json --schemes formula" + search + "a.json").json();
  // Uniform Kleinberg-Tardos rounding has the ratio 2.
  CHECK(number(alone.at("found").get<std::string>()) < number("1.9"));
  CHECK(shell.code_of("cutdensity verify a.json") == 0);
  CHECK(alone.at("formula_weight") == "1");

  shell.write("useless.json", formula_text("5 + F(u)"));
  const Json added = shell.run("cutdensity optimize --from bns-4-3 --add useless.json" + search + "b.json").json();
  CHECK(added.at("formula_weight") == "0");
  CHECK(!shell.run("cutdensity verify b.json --json").json().contains("assumes"));
}

TEST_CASE("A witness for many terminals is short, and density confirms it") {
  const Shell shell;
  for (const KnownSupremum& known : many_terminal_suprema()) {
    CAPTURE(known.config);
    const Exact claim = number(known.from) - Exact(1, 1000);
    const Ran ran =
        shell.run("cutdensity verify $SOURCE/tests/cases/" + known.config + ".json --claim " + claim.text());
    REQUIRE(ran.code == 1);
    const std::size_t start = ran.out.find("cutdensity density");
    const std::string command = ran.out.substr(start, ran.out.find('\n', start) - start);
    CHECK(command.size() - command.find("--at") < 160);
    CHECK(number(shell.run(command + " --json").json().at("lower").get<std::string>()) > claim);
  }
}

}  // namespace cutdensity
