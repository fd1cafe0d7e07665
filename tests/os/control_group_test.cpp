#include <catch2/catch.hpp>

#include "core/host_control_group.hpp"
#include "support/paths.hpp"

namespace farsim::test {
namespace {

TEST_CASE("a container's quota and its memory.high count, also those of a group above") {
  const ScratchDir root;
  root.write("proc/self/cgroup", "0::/job/step:1\n");
  root.write("sys/fs/cgroup/job/step:1/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/job/step:1/memory.max", "max\n");
  CHECK(control_group_limits(root.path()).cores == ControlGroupLimits().cores);
  CHECK(control_group_limits(root.path()).bytes == ControlGroupLimits().bytes);

  root.write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  root.write("sys/fs/cgroup/memory.max", "9000\n");
  CHECK(control_group_limits(root.path()).cores == 3);
  CHECK(control_group_limits(root.path()).bytes == 9000);

  root.write("sys/fs/cgroup/job/step:1/cpu.max", "10000 100000\n");
  root.write("sys/fs/cgroup/job/step:1/memory.high", "7000\n");
  CHECK(control_group_limits(root.path()).cores == 1);
  CHECK(control_group_limits(root.path()).bytes == 7000);
}

TEST_CASE("the limits of version 1 count, also where a container shows only its own group") {
  const ScratchDir root;
  root.write("proc/self/cgroup", "5:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n1:name=systemd:/\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  CHECK(control_group_limits(root.path()).cores == ControlGroupLimits().cores);
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "400000\n");
  CHECK(control_group_limits(root.path()).cores == 4);
  CHECK(control_group_limits(root.path()).bytes == 5000);
}

}  // namespace
}  // namespace farsim::test
