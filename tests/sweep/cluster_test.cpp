// A sweep on a cluster: many cores, shares that run side by side, and a stand-in for Slurm.

#include <sys/stat.h>

#include <catch2/catch.hpp>
#include <fstream>

#include "support/environment.hpp"
#include "support/no_locks.hpp"
#include "support/stand_in.hpp"
#include "workspace.hpp"

namespace farsim::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

constexpr const char* kThreePoints = "sweep.axes.machine.link.hop_ns = [10, 20, 30]";

struct Scheduler : Workspace {
  /// With a script in place of sbatch.
  int submit(const std::string& sbatch, const std::string& options) {
    write_stand_in(scratch, "bin/sbatch", sbatch);
    return bash("PATH=bin:$PATH farsim sweep small.toml study.toml --out out " + options);
  }
  std::string script() const { return read_text(scratch.path() / "out/slurm/job.sh"); }
};

TEST_CASE_METHOD(Workspace, "a sweep that fits its memory limit with one job fits it with many") {
  const ScopedVariable frees_at_once("ASAN_OPTIONS", "quarantine_size_mb=0");  // It would keep 256 MiB.
  write_study("system.water_molecules = 1000");
  sweep("one", {"-j1", "--memory-limit=40"});
  sweep("many", {"-j32", "--memory-limit=40"});
  CHECK(table("many") == table("one"));
}

TEST_CASE_METHOD(Shell, "a run that is refused more threads does without them") {
  REQUIRE(farsim("forces small.toml --threads 1 --forces alone.txt") == 0);
#ifndef __SANITIZE_ADDRESS__  // It reserves terabytes.
  // A thread's stack is as large as this limit, and so does not fit.
  REQUIRE(bash("ulimit -s 4000000 -v 2000000 && farsim forces small.toml --threads 8 --forces refused.txt") == 0);
  CHECK(read_text(scratch.path() / "refused.txt") == read_text(scratch.path() / "alone.txt"));
#endif
}

TEST_CASE_METHOD(Workspace, "only the first share and the last write the table") {
  write_study(kThreePoints);
  sweep("out", {"--share=1/3"});
  CHECK(table("out").size() == 1);
  const nlohmann::json second = sweep("out", {"--share=2/3"});
  CHECK(table("out").size() == 1);
  CHECK(second["points"] == 3);
  CHECK(second["unfinished"] == 1);
  CHECK(second["status"]["ok"] == 1);
  CHECK(sweep("out", {"--share=3/3"})["status"]["ok"] == 3);
  CHECK(table("out").size() == 3);

  const fs::path file = scratch.path() / "out/results.csv";
  const auto written = fs::last_write_time(file) + std::chrono::seconds(1);  // Clear of the clock's grain.
  fs::last_write_time(file, written);
  CHECK(sweep("out", {"--share=2/3"})["unfinished"] == 0);
  CHECK(fs::last_write_time(file) == written);
}

TEST_CASE_METHOD(Workspace, "shares bring an earlier table up to date, though they run no point or only check them") {
  write_study(kThreePoints);
  sweep("out");
  write_study("sweep.axes.machine.link.hop_ns = [10, 20, 30, 40]");
  for (const char* share : {"--share=1/2", "--share=2/2"}) sweep("out", {share, "--check-all"});
  CHECK(column(table("out"), "check.level") == Words(4, "full"));
  write_study(kThreePoints);
  CHECK(sweep("out", {"--share=1/2"})["run"] == 0);
  CHECK(table("out").size() == 3);
}

TEST_CASE_METHOD(Workspace, "without file locks, a slow share's old table does not replace a newer one") {
  write_study(kThreePoints);
  sweep("out");
  const Rows whole = table("out");
  const auto points = stored("out/points");
  const auto file_of = [&](int row) { return whole[row].at("point") + ".json"; };
  const fs::path folder = scratch.path() / "out";
  for (const int row : {0, 2}) fs::remove(folder / "points" / file_of(row));
  fs::rename(folder / "results.csv", folder / "newer.csv");
  // The share finds the first point missing, and is then held up at the third, which is a pipe.
  REQUIRE(mkfifo((folder / "points" / file_of(2)).c_str(), 0600) == 0);
  Process slow(sweep_words("out", {"--share=2/3"}), scratch.path(), refuse_file_locks);
  std::ofstream pipe(folder / "points" / file_of(2));

  fs::remove(folder / "points" / file_of(2));
  for (const int row : {0, 2}) scratch.write("out/points/" + file_of(row), points.at(file_of(row)));
  fs::rename(folder / "newer.csv", folder / "results.csv");
  pipe.close();
  CHECK(slow.wait() == 0);
  CHECK(table("out") == whole);
}

TEST_CASE_METHOD(Scheduler, "a job array stays within Slurm's default size, and asks for its points' memory") {
  write_study("sweep.axes.machine.link.hop_ns = { from = 1, to = 1200, step = 1 }");
  REQUIRE(submit("echo Submitted", "--slurm 1200 -j 3 --memory-limit 5000") == 0);
  CHECK_THAT(out, Contains("1200 points in 1000 tasks"));
  CHECK_THAT(script(), Contains("--array=1-1000\n") && Contains("_ID/1000\"") && Contains("#SBATCH --mem=15"));
  write_study(kThreePoints);
  for (const char* options : {"--slurm 2", "--slurm 2 --memory-limit 5000 --sbatch=--mem-per-cpu=6G"}) {
    REQUIRE(submit("echo Submitted", options) == 0);
    CHECK_THAT(script(), !Contains("#SBATCH --mem"));
  }
}

TEST_CASE_METHOD(Scheduler, "a job array that is waited for ends as an ordinary sweep does") {
  write_study("system.water_molecules = 2000\nsweep.axes.machine.link.hop_ns = [10, 20]");
  const std::string runs =
      "echo Submitted; for task in $TASKS; do SLURM_ARRAY_TASK_ID=$task sh job.sh >log; done; exit 1";
  CHECK(submit("TASKS='1 2'; " + runs, "--slurm 2 --sbatch=--wait --time-limit 0.001 --json") == 1);
  CHECK(nlohmann::json::parse(out)["status"]["failed"] == 2);
  CHECK(column(table("out"), "status") == Words{"failed", "failed"});

  CHECK(submit("TASKS=2; " + runs, "--slurm 2 --sbatch=--wait") == 2);
  CHECK_THAT(err, Contains("1 of 2 points are not finished") && Contains("out/slurm"));
  CHECK(column(table("out"), "status") == Words{"ok"});

  CHECK(submit("echo invalid partition >&2; exit 1", "--slurm 2 --sbatch=--wait") == 2);
  CHECK_THAT(err, Contains("sbatch failed:\ninvalid partition"));
}

}  // namespace
}  // namespace farsim::test
