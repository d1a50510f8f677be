// --output never destroys data. A link to an open file is made in the scratch folder, to a descriptor of the test's
// own.

#include "tests/helpers/catch.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("Output through a link to an open file adds to it, and leaves the link", "[posix]") {
  for (const std::string command : {"verify 1.2965", "plot 1.2965 --resolution 4", "solve g.txt --terminals a,b",
                                    "optimize --family paper --schemes single-threshold --b 1/2"}) {
    CAPTURE(command);
    const Shell shell;
    shell.write("g.txt", "a b 1\n");
    const std::string once = shell.run("cutdensity " + command + " --output -").out;
    for (const std::string descriptor : {"1", "7"}) {
      shell.write("log", "kept\n");
      std::string script = "ln -sfn /proc/self/fd/" + descriptor;
      script.append(" link; cutdensity ").append(command).append(" --output link ").append(descriptor);
      CHECK(shell.code_of(script + ">>log && test -L link") == 0);
      CHECK(shell.read("log") == "kept\n" + once);
    }
  }
}

TEST_CASE("A dangling link gets its target, and a loop of links is an error", "[posix]") {
  const Shell shell;
  CHECK(shell.code_of("mkdir d; ln -s ../far d/near; ln -s new far; cutdensity verify 1.2965 --output d/near && "
                      "test -L d/near -a -L far") == 0);
  CHECK_THAT(shell.read("new"), has_text("certified"));
  CHECK(shell.code_of("ln -s loop loop; cutdensity verify 1.2965 --output loop") == 4);
}

TEST_CASE("A file that is replaced keeps its owner and mode", "[posix]") {
  const Shell shell;
  const std::string before = shell.run("echo old >r; chown 12:34 r; chmod 2750 r; stat -c '%u %g %a' r").out;
  CHECK(shell.run("cutdensity verify 1.2965 --output r >report && stat -c '%u %g %a' r").out == before);
  CHECK_THAT(shell.read("r"), has_text("certified"));
}

TEST_CASE("A file that is replaced keeps its access list, and gets none from its folder") {
  const Shell shell;
  if (shell.code_of("echo old | tee listed >plain; setfacl -m u:12:rw,g:34:r,m::rw listed && setfacl -d -m u:56:r .") !=
      0) {
    WARN("there is no setfacl, or this file system has no access lists");
    return;
  }
  const std::string before = shell.run("getfacl -n listed plain").out;
  CHECK_THAT(before, has_text("user:12:rw-"));
  CHECK(shell.code_of("cutdensity verify 1.2965 --output listed && cutdensity verify 1.2965 --output plain") == 0);
  CHECK(shell.run("getfacl -n listed plain").out == before);
  CHECK_THAT(shell.read("listed"), has_text("certified"));
}

TEST_CASE("A file that is a mount point is overwritten", "[posix]") {
  const Shell shell;
  shell.write("real", std::string(100'000, 'x'));
  shell.write("point", "");
  if (shell.code_of("unshare -rm mount --bind real point") != 0) {
    WARN("this system allows no private mounts");
    return;
  }
  const Ran ran =
      shell.run("unshare -rm sh -c 'mount --bind real point && cutdensity verify 1.2965 --json --output point'");
  CHECK(ran.code == 0);
  CHECK(shell.read("real") == ran.out);
  CHECK(shell.run("ls -A").out == "point\nreal\n");
}

TEST_CASE("A write that fails leaves the old file", "[posix]") {
  const Shell shell;
  shell.write("r", "old");
  CHECK(shell.code_of("ulimit -f 1; cutdensity verify 1.2965 --output r") == 4);
  CHECK(shell.read("r") == "old");
  CHECK(shell.code_of("cp $SOURCE/configs/1.2965.json c; cutdensity verify - --output c <c") == 2);
}

TEST_CASE("optimize writes to a named pipe once", "[posix]") {
  const Shell shell;
  CHECK(shell.code_of("mkfifo pipe; cat pipe >got & timeout 100 cutdensity optimize --family paper --schemes "
                      "exponential-clocks,single-threshold --b 1/2 --output pipe && wait && cutdensity verify got") ==
        0);
}

}  // namespace cutdensity
