// Exit codes tell the truth when the machine or the user's typing fails.

#include "io/result.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

// A sanitizer cannot run under a limit on memory.
TEST_CASE("Too little memory or too many threads is exit 4, or does no harm", "[slow]") {
  const Shell shell;
  for (const std::string command :
       {"cutdensity verify $SOURCE/tests/cases/mixture-187.json --claim 1.28",
        "cutdensity optimize --family paper --b 1/2 --output -", "cutdensity-recheck $SOURCE/results/1.2965.json"}) {
    CAPTURE(command);
    int failures = 0;
    const auto code_within = [&](int kilobytes, const char* threads) {
      CAPTURE(kilobytes, threads);
      const Ran ran =
          shell.run("ulimit -v " + std::to_string(kilobytes) + "; " + command + " --json --threads " + threads);
      if (ran.code == 127) return ran.code;  // The loader failed, so the program never began.
      CHECK((ran.code == 0 || ran.code == 4));
      CHECK(ran.json().value("exit", 0) == ran.code);
      failures += ran.code == 4 ? 1 : 0;
      return ran.code;
    };
    code_within(400'000, "64");
    int kilobytes = 8000;
    while (code_within(kilobytes, "2") == 127) kilobytes += 500;
    while (kilobytes < 400'000 && code_within(kilobytes, "2") != 0) kilobytes += 500;
    CHECK(failures > 0);
  }
}

TEST_CASE("With --json a usage error is an object too") {
  for (const char* command :
       {"cutdensity verifi --json", "cutdensity --json", "cutdensity verify --json",
        "cutdensity verify 1.2965 --clam 2 --json", "cutdensity verify 1.2965 --json --claim",
        "cutdensity density a b --json", "cutdensity-recheck --json", "cutdensity-recheck r --json --threads 0"}) {
    CAPTURE(command);
    const Ran ran = Shell().run(command);
    CHECK(ran.code == 2);
    CHECK(ran.json().at("exit") == 2);
    CHECK(ran.json().at("error").is_string());
  }
}

TEST_CASE("A file's name is taken as it is typed") {
  for (const std::string name : {"[a,b]", "[]", "{}", "%%", "++", "list", "a b"}) {
    CAPTURE(name);
    const Shell shell;
    shell.write(name, R"({"schemes": [{"type": "exponential-clocks", "weight": 1}]})");
    CHECK(shell.run("cutdensity verify '" + name + "' --json").json().at("verdict") == "bounded");
    CHECK(shell.code_of("cutdensity density '" + name + "' --at 0.5,0.5") == 0);
    CHECK(shell.code_of("cutdensity verify 1.2965 --output '" + name + "'") == 0);
    CHECK_THAT(shell.read(name), has_text("certified"));
  }
}

TEST_CASE("A closed pipe ends both programs with no message, and not with 0") {
  for (const std::string command :
       {"cutdensity verify 1.2965", "cutdensity list --json", "cutdensity plot 1.2965 --resolution 4 --output -",
        "echo a b | cutdensity solve - --terminals a,b --output -", "cutdensity-recheck $SOURCE/results/1.2965.json"}) {
    CAPTURE(command);
    const Ran ran = Shell().run("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; " + command + " >&4");
    CHECK(ran.code == 4);
    CHECK(ran.err.empty());
  }
}

// A sanitizer has its own handlers.
TEST_CASE("A crash is called a crash", "[slow]") {
  for (const std::string program : {"cutdensity verify", "cutdensity-recheck"}) {
    // The pipe opens once the program reads it, and so has its handlers.
    const Ran ran = Shell().run("mkfifo pipe; " + program + " pipe --json & exec 3>pipe; kill -SEGV $!; wait $!");
    CHECK(ran.code == 4);
    CHECK_THAT(ran.err + ran.json().at("error").dump(), has_text("crashed") && !has_text("memory"));
  }
}

TEST_CASE("The second prover stops while it lists regions, and while it waits for input") {
  std::vector<Piece> steps;
  for (std::int64_t i = 0; i < 200; ++i) steps.push_back({Exact(i, 200), Exact(i + 1, 200), {Exact(1 + i % 2)}});
  const Config config(alone(SchemeType::descending_thresholds, ThresholdDensity::from_pieces(steps, std::nullopt)));
  const Shell shell;
  shell.write("r.json", result_text(config, verify(config.mixture, {.claim = 9, .terminals = Terminals(8)},
                                                   Control().within(0))));
  for (const char* command : {"timeout -s KILL 60 cutdensity-recheck r.json --time-limit 0.2 --json",
                              "timeout -k 60 --preserve-status -s INT 1 cutdensity-recheck r.json --json",
                              "mkfifo idle; timeout -s KILL 60 cutdensity-recheck idle --time-limit 0 --json"}) {
    const Ran ran = shell.run(command);
    CHECK(ran.code == 3);
    CHECK(ran.json().at("detail") == "stopped");
  }
}

}  // namespace cutdensity
