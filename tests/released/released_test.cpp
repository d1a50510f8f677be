// The files here are copies from the release of format 1, and never change. tests/packaging builds the example.

#include "tests/helpers/catch.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("A released config reads as it did, and a released result is proved again") {
  const Shell shell;
  const Json stored = shell.run("cat $SOURCE/tests/released/result.json").json();
  const Json fresh = shell.run("cutdensity verify $SOURCE/tests/released/config.json --json").json();
  for (const char* key : {"format", "verdict", "claim", "terminals", "name", "mixture"})
    CHECK(fresh.at(key) == stored.at(key));
  for (const auto& item : stored.items()) CHECK(fresh.contains(item.key()));
  CHECK(shell.code_of("cutdensity-recheck $SOURCE/tests/released/result.json") == 0);
}

TEST_CASE("Every released name of a bundled config still works", "[slow]") {
  for (const char* name : {"1.2965", "1.30217", "1.309017", "1.32388", "1.3438", "bns-4-3", "ckr-3-2", "records/any",
                           "records/short", "records/k3", "records/k4", "records/k5", "records/k6", "any.json"})
    CHECK(Shell().code_of(std::string("cutdensity show ") + name) == 0);
}

}  // namespace cutdensity
