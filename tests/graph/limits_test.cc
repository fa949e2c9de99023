#include "graph/runtime/limits.h"

#include <gtest/gtest.h>
#include <sched.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <thread>

#include "graph/runtime/system.h"

namespace moses {
namespace {

class LimitsTest : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root); }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text << '\n';
  }

  const std::string root = ::testing::TempDir() + "moses-quota-" + std::to_string(getpid());
};

TEST_F(LimitsTest, VersionTwoIsRoundedUp) {
  EXPECT_EQ(cpu_quota(root), std::nullopt);
  write("/proc/self/cgroup", "0::/");
  write("/proc/self/mountinfo",
        "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "30 20 0:26 / /sys/fs/cgroup ro,nosuid shared:4 - cgroup2 cgroup rw,nsdelegate");
  for (const auto& [limit, cores] :
       std::initializer_list<std::pair<const char*, std::optional<int>>>{{"max 100000", {}},
                                                                         {"200000 100000", 2},
                                                                         {"200001 100000", 3},
                                                                         {"1000 100000", 1},
                                                                         {"100000 0", {}},
                                                                         {"", {}}}) {
    write("/sys/fs/cgroup/cpu.max", limit);
    EXPECT_EQ(cpu_quota(root), cores) << limit;
  }
}

TEST_F(LimitsTest, MemoryIsTheLeastOfTheMachinesAndTheGroups) {
  const std::uint64_t installed = available_memory(root);
  write("/proc/self/cgroup", "0::/pod\n4:memory:/old");
  write("/proc/self/mountinfo",
        "30 20 0:26 / /two rw - cgroup2 cgroup2 rw\n"
        "31 20 0:27 / /one rw - cgroup cgroup rw,memory");
  write("/two/pod/memory.max", "max");
  write("/one/old/memory.limit_in_bytes", "9223372036854771712");
  EXPECT_EQ(available_memory(root), installed);
  write("/one/old/memory.limit_in_bytes", "5000");
  EXPECT_EQ(available_memory(root), 5000);
  write("/two/memory.max", "4000");
  EXPECT_EQ(available_memory(root), 4000);
}

#ifdef __linux__
TEST(Limits, AChangeOfAffinityIsSeen) {
  if (!cores_by_affinity()) GTEST_SKIP() << "This build does not ask for the affinity.";
  const int before = available_threads();
  std::thread([] {
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(available_threads(), 1);
  }).join();
  EXPECT_EQ(available_threads(), before);
}
#endif

TEST_F(LimitsTest, TheLeastOfAllGroupsAboveBinds) {
  write("/proc/self/cgroup", "0::/pods/a:b/app");
  write("/proc/self/mountinfo", R"(30 20 0:26 / /my\040groups rw - cgroup2 cgroup2 rw)");
  write("/my groups/pods/cpu.max", "800000 100000");
  write("/my groups/pods/a:b/cpu.max", "300000 100000");
  write("/my groups/pods/a:b/app/cpu.max", "max 100000");
  write("/my groups/pods/other/cpu.max", "100000 100000");
  EXPECT_EQ(cpu_quota(root), 3);
}

TEST_F(LimitsTest, VersionOneMountsTheContainersOwnGroup) {
  write("/proc/self/cgroup", "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/abc\n0::/docker/abc");
  write("/proc/self/mountinfo",
        "31 20 0:27 /elsewhere /cg/cpuset ro - cgroup cgroup rw,cpuset\n"
        "32 20 0:28 /docker/abc /cg/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct");
  for (const std::string folder : {"/cg/cpuset", "/cg/cpu,cpuacct"})
    write(folder + "/cpu.cfs_period_us", "50000");
  write("/cg/cpuset/cpu.cfs_quota_us", "1000");
  write("/cg/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  EXPECT_EQ(cpu_quota(root), std::nullopt);
  write("/cg/cpu,cpuacct/cpu.cfs_quota_us", "200000");
  EXPECT_EQ(cpu_quota(root), 4);
  write("/proc/self/cgroup", "4:cpu,cpuacct:/docker/abcdef");
  EXPECT_EQ(cpu_quota(root), std::nullopt);
}

}  // namespace
}  // namespace moses
