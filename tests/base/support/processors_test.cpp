#include "base/support/processors.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {

TEST_CASE("The processor quota is the least of the process's control groups, in both versions") {
  const auto quota_after = [](const std::string& script) {
    const Shell shell;
    const Ran ran =
        shell.run("mkdir -p proc/self sys/fs/cgroup/{a/b,cpu\\,cpuacct}; printf %s \"$PWD\"; cd sys/fs/cgroup\n" +
                  script + " >../../../proc/self/cgroup");
    return processor_quota(ran.out).value_or(0);
  };
  CHECK(quota_after("echo max 100000 >cpu.max; echo 0::/") == 0);
  CHECK(quota_after("echo 150000 100000 >cpu.max; echo 0::/") == 2);
  CHECK(quota_after("echo 300000 100000 >a/cpu.max; echo 800000 100000 >a/b/cpu.max; echo 0::/a/b") == 3);
  const std::string period = "echo 100000 >cpu,cpuacct/cpu.cfs_period_us; ";
  CHECK(quota_after(period + "echo 50000 >cpu,cpuacct/cpu.cfs_quota_us; echo 3:cpu,cpuacct:/docker/1") == 1);
  CHECK(quota_after(period + "echo -1 >cpu,cpuacct/cpu.cfs_quota_us; echo 3:cpu,cpuacct:/") == 0);
}

}  // namespace cutdensity
