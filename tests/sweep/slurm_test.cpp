#include <arpa/inet.h>
#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <random>

#include "workspace.hpp"

namespace farsim::test {
namespace {

namespace fs = std::filesystem;

std::array<int, 2> free_ports() {
  std::array<int, 2> ports{}, sockets{};
  for (std::size_t i = 0; i < ports.size(); ++i) {
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    socklen_t size = sizeof address;
    sockets[i] = socket(AF_INET, SOCK_STREAM, 0);
    REQUIRE(bind(sockets[i], reinterpret_cast<sockaddr*>(&address), size) == 0);
    getsockname(sockets[i], reinterpret_cast<sockaddr*>(&address), &size);
    ports[i] = ntohs(address.sin_port);
  }
  for (const int open : sockets) close(open);
  return ports;
}

/// A real Slurm of one node, on loopback, with its own munge socket and key. It runs as the user of the test.
class Cluster {
 public:
  Cluster() {
    const std::string home = home_.path();
    fs::permissions(home_.path(), fs::perms::others_exec | fs::perms::group_exec, fs::perm_options::add);
    std::random_device random;
    std::string key;
    while (key.size() < 64) key += std::to_string(random());
    fs::permissions(home_.write("munge.key", key), fs::perms::owner_read);
    start(munge_, {"munged", "--foreground", "--origin=127.0.0.1", "--socket=" + home + "/munge.socket",
                   "--key-file=" + home + "/munge.key", "--pid-file=" + home + "/munge.pid",
                   "--seed-file=" + home + "/munge.seed", "--log-file=" + home + "/munge.log"});
    const bool munge_is_up = eventually(
        [&] { return fs::exists(home + "/munge.socket") || munge_->err().find("Error") != std::string::npos; });
    CAPTURE(munge_->err());
    REQUIRE((munge_is_up && fs::exists(home + "/munge.socket")));

    write_config();
    start(controller_, {"slurmctld", "-D"});
    start(node_, {"slurmd", "-D", "-N", "one"});
    const bool node_is_up = eventually([&] {
      Process info({"sinfo", "--noheader", "--format=%T"}, home_.path(), [&] { enter(); });
      return (info.wait() == 0 && info.out() == "idle\n") || logs().find("fatal") != std::string::npos;
    });
    CAPTURE(logs());
    REQUIRE((node_is_up && logs().find("fatal") == std::string::npos));
  }

  /// Points the calling process, and Slurm's commands in it, at this cluster.
  void enter() const {
    setenv("SLURM_CONF", (home_.path() / "slurm.conf").c_str(), 1);
    setenv("PATH", (std::string(std::getenv("PATH")) + ":/usr/sbin").c_str(), 1);
  }
  std::string logs() const { return controller_->err() + node_->err(); }

 private:
  void start(std::optional<Process>& daemon, const Words& words) {
    daemon.emplace(words, home_.path(), [&] { enter(); });
  }

  void write_config() const {
    const auto [controller_port, node_port] = free_ports();
    home_.write("slurm.conf",
                fmt::format(R"(ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={1}
SlurmdPort={2}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={3}
SlurmdUser={3}
AuthInfo=socket={0}/munge.socket
StateSaveLocation={0}/state
SlurmdSpoolDir={0}/spool
SlurmctldPidFile={0}/controller.pid
SlurmdPidFile={0}/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=1000
PartitionName=all Nodes=one Default=YES MaxTime=5
)",
                            home_.path().string(), controller_port, node_port, getpwuid(getuid())->pw_name));
  }

  ScratchDir home_;
  std::optional<Process> munge_, controller_, node_;
};

TEST_CASE_METHOD(Workspace,
                 "a job array on a real Slurm gives the same table, and users' text stays text in its script",
                 "[slurm]") {
  const std::string system = "it's $(touch ran) `touch ran`;\n#SBATCH a,\"b\" <script>.xyz";
  const std::string folder = GENERATE("=1+1 $(touch ran)", "%j\\ $(touch ran)");
  scratch.write(system, salt_frame());
  write_study(
      "[sweep.axes]\nmachine.memory_kib = [1, 500]\nmachine.link.hop_ns = [10, 20]\nmethod.solver = ['convolution', "
      "'fft']");
  sweep("here", {"--system", system});

  const Cluster cluster;
  const int status =
      run(sweep_words(folder, {"--system", system, "--slurm=3", "--sbatch=--wait", "--memory-limit=200"}),
          [&] { cluster.enter(); });
  CAPTURE(out, err, cluster.logs());
  REQUIRE(status == 0);
  CHECK(table(folder) == table("here"));
  CHECK(stored(folder + "/slurm").size() == 4);  // The script, and a log for each task.
  for (const auto& entry : fs::recursive_directory_iterator(scratch.path())) CHECK(entry.path().filename() != "ran");
}

TEST_CASE_METHOD(Workspace, "on a real Slurm, a failed point is a failed row, and a refused job is bad input",
                 "[slurm]") {
  write_study("sweep.axes.machine.link.hop_ns = [10, 20]");
  const Cluster cluster;
  const auto enter = [&] {
    cluster.enter();
    setenv("LC_CTYPE", "UTF-8", 1);
  };
  CHECK(run(sweep_words("out", {"--slurm=2", "--sbatch=--wait", "--time-limit=0.001"}), enter) == 1);
  CHECK_THAT(out, Catch::Contains("failed: stopped at the time limit"));
  CHECK(run(sweep_words("out", {"--slurm=2", "--memory-limit=2000"}), enter) == 2);
  CHECK_THAT(err, Catch::Contains("sbatch failed") && Catch::Contains("Memory specification"));

  write_study("sweep.axes.machine.link.hop_ns = { from = 1, to = 1200, step = 1 }");
  CHECK(run(sweep_words("out", {"--slurm=1200", "--sbatch=--hold", "--memory-limit=2000", "--sbatch=--mem-per-cpu=9"}),
            enter) == 0);
}

}  // namespace
}  // namespace farsim::test
