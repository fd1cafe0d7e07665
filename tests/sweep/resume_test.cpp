#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <fstream>

#include "workspace.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;
using Files = std::map<std::string, std::string>;

constexpr const char* kStudy =
    "[sweep.axes]\nmachine.link.hop_ns = { from = 10, to = 120, step = 10 }\nmethod.solver = ['convolution', 'fft']";
/// Its points take seconds, so that a test can catch them running.
constexpr const char* kSlowStudy = "system.water_molecules = 8000\nsweep.axes.machine.link.hop_ns = [10, 20, 30]";

/// A point that ran again would have other wall times.
bool holds(const Files& later, const Files& earlier) {
  return std::includes(later.begin(), later.end(), earlier.begin(), earlier.end());
}

std::vector<pid_t> workers_of(const Process& sweep, std::size_t count) {
  const std::string id = std::to_string(sweep.id());
  std::vector<pid_t> workers;
  REQUIRE(eventually([&] {
    std::ifstream list("/proc/" + id + "/task/" + id + "/children");
    workers.assign(std::istream_iterator<pid_t>(list), {});
    // A worker takes its pipe once it has tied its life to its parent's.
    return workers.size() == count && std::all_of(workers.begin(), workers.end(), [](pid_t worker) {
             std::error_code gone;
             return std::filesystem::is_fifo("/proc/" + std::to_string(worker) + "/fd/1", gone);
           });
  }));
  return workers;
}

TEST_CASE_METHOD(Workspace, "after kill -9 at any moment, running again gives the same table and repeats no point") {
  write_study(kStudy);
  sweep("unbroken");
  Files finished;
  for (const std::size_t points : {0, 1, 2, 5, 11, 17, 24}) {
    Process victim(sweep_words("broken", {"-j2"}), scratch.path());
    REQUIRE(eventually([&] { return stored("broken/points").size() >= points; }));
    kill(victim.id(), SIGKILL);
    victim.wait();
    const Files now = stored("broken/points");
    CHECK(holds(now, finished));
    finished = now;
  }
  CHECK(sweep("broken")["run"] == 0);
  CHECK(table("broken") == table("unbroken"));
}

TEST_CASE_METHOD(Workspace, "a lost or damaged file costs only its own work") {
  write_study(kStudy);
  sweep("out");
  const Rows whole = table("out");
  std::filesystem::remove_all(scratch.path() / "out/errors");
  CHECK(sweep("out")["run"] == 0);
  CHECK(table("out") == whole);

  std::filesystem::remove_all(scratch.path() / "out/errors");
  for (const auto& file : stored("out/reference"))
    scratch.write("out/reference/" + file.first, file.second.substr(0, 200));
  scratch.write("out/points/" + whole[0].at("point") + ".json", "{\"status\": \"o");
  scratch.write("out/points/" + whole[5].at("point") + ".json", "{}");
  scratch.write("out/sweep.json", "");
  CHECK(sweep("out")["run"] == 2);
  CHECK(table("out") == whole);
}

TEST_CASE_METHOD(Workspace, "a disk that fills stops the sweep with its cause, and fails no point") {
  write_study(kStudy);
  sweep("unbroken");
  // Too small for the list of points, for a point or the reference, and for the table.
  for (const rlim_t bytes : {500, 2500, 25000}) {
    CHECK(run(sweep_words("out"), [&] {
            const rlimit limit{bytes, bytes};
            setrlimit(RLIMIT_FSIZE, &limit);
          }) == 2);
    CHECK_THAT(err, Contains("cannot write") && Contains("resumes"));
    CHECK(stored("out/failures").empty());
    CHECK_FALSE(exists(scratch.path() / "out/results.csv"));
  }
  CHECK(sweep("out")["run"] == 0);
  CHECK(table("out") == table("unbroken"));
}

TEST_CASE_METHOD(Workspace, "no worker outlives a sweep that is interrupted or killed") {
  const int signal = GENERATE(SIGINT, SIGTERM, SIGKILL);
  write_study(kSlowStudy);
  prctl(PR_SET_CHILD_SUBREAPER, 1);  // Orphans come to this process, which can then see how they ended.
  Process victim(sweep_words("out", {"-j2"}), scratch.path());
  const std::vector<pid_t> workers = workers_of(victim, 2);
  for (const pid_t worker : workers) kill(worker, SIGSTOP);     // So that none just finishes.
  kill(signal == SIGINT ? -victim.id() : victim.id(), signal);  // A terminal signals the whole group.
  CHECK(victim.wait() == -signal);
  for (const pid_t worker : workers) {
    if (signal == SIGKILL) CHECK(eventually([&] { return waitpid(worker, nullptr, WNOHANG) == worker; }));
    CHECK(kill(worker, 0) != 0);
  }
  prctl(PR_SET_CHILD_SUBREAPER, 0);
  CHECK(stored("out/failures").empty());
  if (signal != SIGKILL) CHECK_THAT(victim.err(), Contains("of 3 points finished"));
}

TEST_CASE_METHOD(Workspace, "a crashed point is a failed row, stops no other, and is tried again") {
  write_study("sweep.axes.machine.link.hop_ns = [10, 20, 30]");
  sweep("unbroken");
  // The first point cannot finish: it waits for ever to open a stored answer that is a pipe with no writer.
  const std::filesystem::path answers = scratch.path() / "out/reference";
  create_directories(answers);
  for (const auto& file : stored("unbroken/reference")) REQUIRE(mkfifo((answers / file.first).c_str(), 0600) == 0);
  Process process(sweep_words("out", {"-j1"}), scratch.path());
  const pid_t worker = workers_of(process, 1)[0];
  kill(worker, SIGSTOP);
  for (const auto& file : stored("unbroken/reference")) remove(answers / file.first);
  kill(worker, SIGKILL);
  CHECK(process.wait() == 1);
  const Rows rows = table("out");
  CHECK(column(rows, "status") == Words{"failed", "ok", "ok"});
  CHECK_THAT(rows[0].at("reason"), Contains("signal 9"));
  CHECK(std::stod(rows[2].at("error.total")) > 0);

  CHECK(sweep("out")["run"] == 1);
  CHECK(table("out") == table("unbroken"));
}

TEST_CASE_METHOD(Workspace, "a point past its time or memory limit fails, and says which") {
  write_study(kSlowStudy);
  CHECK(sweep("out", {"--time-limit=0.001"}, 1)["status"]["failed"] == 3);
  CHECK_THAT(table("out")[0].at("reason"), Contains("--time-limit"));
  CHECK(sweep("out", {"--memory-limit=2"}, 1)["status"]["failed"] == 3);
  CHECK_THAT(table("out")[0].at("reason"), Contains("memory"));
}

TEST_CASE_METHOD(Workspace, "a wider axis adds only its new points, and a narrower one runs none") {
  write_study("sweep.axes.machine.link.hop_ns = [20, 40]");
  sweep("out");
  const Files before = stored("out/points");
  write_study("sweep.axes.machine.link.hop_ns = [10, 20.0, 40, 80]");
  CHECK(sweep("out")["run"] == 2);
  CHECK(holds(stored("out/points"), before));
  CHECK(column(table("out"), "check.level") == Words{"timing-only", "full", "timing-only", "timing-only"});
  write_study("sweep.axes.machine.link.hop_ns = [80]");
  CHECK(sweep("out")["run"] == 0);
  REQUIRE(table("out").size() == 1);
  CHECK(std::stod(table("out")[0].at("error.total")) > 0);
}

TEST_CASE_METHOD(Workspace, "a changed input is never served stale results, and a moved one loses none") {
  for (const char* name : {"brine.top", "brine.gro", "water.itp"})
    scratch.write(name, read_text(source_dir() / "tests/samples/gromacs" / name));
  write_study("system = { file = 'brine.top', coordinates = 'brine.gro' }\nsweep.axes.machine.link.hop_ns = [20, 40]");
  sweep("out");
  const Rows before = table("out");

  std::filesystem::rename(scratch.path() / "brine.gro", scratch.path() / "moved.gro");
  CHECK(sweep("out", {"--coordinates=moved.gro"})["run"] == 0);
  CHECK_THAT(table("out")[0].at("config.system.coordinates"), Contains("moved.gro"));

  // In an included file, with its size and time kept.
  const std::filesystem::path included = scratch.path() / "water.itp";
  const auto time = last_write_time(included);
  std::string text = read_text(included);
  text[text.find("-0.8") + 3] = '7';
  scratch.write("water.itp", text);
  last_write_time(included, time);
  CHECK(sweep("out", {"--coordinates=moved.gro"})["run"] == 2);
  CHECK(table("out")[1].at("energy.total") != before[1].at("energy.total"));
}

TEST_CASE_METHOD(Workspace, "sweeps that share a folder at once each leave a whole table") {
  write_study(kStudy);
  sweep("alone");
  scratch.write("other.toml", "sweep.axes.machine.link.hop_ns = [10, 20, 25]");
  Process first(sweep_words("out"), scratch.path()), second(sweep_words("out"), scratch.path());
  Process other(farsim_words({"sweep", "small.toml", "other.toml", "--out", "out"}), scratch.path());
  CHECK(first.wait() == 0);
  CHECK(second.wait() == 0);
  CHECK(other.wait() == 0);
  CHECK((table("out").size() == 3 || table("out").size() == 24));
  CHECK(stored("out/points").size() == 25);
  CHECK(sweep("out")["run"] == 0);
  CHECK(table("out") == table("alone"));
}

TEST_CASE_METHOD(Workspace, "shares in any order give the table of one sweep") {
  write_study(
      "[sweep.axes]\nmachine.memory_kib = [1, 500]\nmachine.link.hop_ns = [10, 20]\nmethod.solver = ['convolution', "
      "'fft']");
  sweep("whole");
  CHECK(sweep("out", {"--share=3/3"})["unfinished"] == 6);
  sweep("out", {"--share=1/3"});
  CHECK(sweep("out", {"--share=2/3"})["unfinished"] == 0);
  CHECK(table("out") == table("whole"));
}

TEST_CASE_METHOD(Workspace, "a sweep leaves alone a later format, and a table that is not its own") {
  write_study("");
  scratch.write("results.csv", "mine");
  CHECK(run(sweep_words(".")) == 2);
  CHECK(read_text(scratch.path() / "results.csv") == "mine");
  sweep("out");
  scratch.write("out/sweep.json", R"({"format": 2})");
  CHECK(run(sweep_words("out")) == 2);
  CHECK_THAT(err, Contains("format 2"));
}

}  // namespace
}  // namespace farsim::test
