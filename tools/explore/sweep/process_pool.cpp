#include "sweep/process_pool.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <poll.h>
#include <pthread.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <fstream>
#include <list>
#include <utility>
#include <vector>

#include "core/errors.hpp"
#include "evaluation/stopwatch.hpp"
#include "os/huge_pages.hpp"

namespace farsim {
namespace {

constexpr std::size_t kKeptOutput = 2000;

[[noreturn]] void refuse(int error) {
  throw InputError(std::string("cannot start a process: ") + std::strerror(error) + "; try a lower -j");
}

/// Holds back the signals that stop a sweep, and delivers them through a descriptor.
class StopSignals {
 public:
  StopSignals() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    struct sigaction hangup {};
    sigaction(SIGHUP, nullptr, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // Not under nohup.
    descriptor_ = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
    if (descriptor_ < 0) refuse(errno);
    sigprocmask(SIG_BLOCK, &signals, &before_);
  }
  ~StopSignals() { release(); }
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  int descriptor() const { return descriptor_; }
  void check() const {
    signalfd_siginfo signal{};
    if (read(descriptor_, &signal, sizeof signal) > 0) throw Interrupted{static_cast<int>(signal.ssi_signo)};
  }
  void release() const {
    close(descriptor_);
    sigprocmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  int descriptor_;
  sigset_t before_{};
};

/// The limit counts a thread's whole stack, though little of it is ever touched.
std::int64_t stack_bytes() {
  pthread_attr_t defaults;
  std::size_t bytes = 0;
  pthread_getattr_default_np(&defaults);
  pthread_attr_getstacksize(&defaults, &bytes);
  pthread_attr_destroy(&defaults);
  return static_cast<std::int64_t>(bytes);
}

void limit_memory(const ProcessLimits& limits) {
  const std::int64_t bytes = limits.bytes + (limits.threads - 1) * stack_bytes();
  mallopt(M_ARENA_MAX, 1);  // What a thread frees in a heap of its own would still count, and serve no other.
  malloc_trim(0);           // Spare heap of the parent's would come on top of the limit.
  std::int64_t pages = 0;
  std::ifstream usage("/proc/self/statm");
  for (int field = 0; field < 6; ++field) usage >> pages;  // The sixth is data and stack.
  rlimit limit{};
  getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, pages * sysconf(_SC_PAGESIZE) + bytes);
  setrlimit(RLIMIT_DATA, &limit);
  prefer_huge_pages();
}

/// A forked process, whose standard output and error come through a pipe.
class Child {
 public:
  Child(std::size_t index, const ProcessWork& work, const ProcessLimits& limits, const StopSignals& signals)
      : index_(index) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) refuse(errno);
    const pid_t parent = getpid();
    pid_ = fork();
    if (pid_ == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      if (getppid() != parent) _exit(1);
      signals.release();
      dup2(ends[1], STDOUT_FILENO);
      dup2(ends[1], STDERR_FILENO);
      limit_memory(limits);
      run_task(work);
    }
    const int error = errno;
    close(ends[1]);
    pipe_ = ends[0];
    if (pid_ > 0) return;
    close(pipe_);
    refuse(error);
  }
  ~Child() {
    if (pid_ > 0) {
      kill(pid_, SIGKILL);
      waitpid(pid_, nullptr, 0);
    }
    close(pipe_);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  std::size_t index() const { return index_; }
  int descriptor() const { return pipe_; }

  void stop_after(double seconds) {
    if (stopwatch_.seconds() < seconds) return;
    end_.timed_out = true;
    kill(pid_, SIGKILL);
  }

  /// Call when the pipe is ready. The pipe closes when the process ends.
  std::optional<ProcessEnd> read_output() {
    std::array<char, 4096> piece{};
    const ssize_t size = read(pipe_, piece.data(), piece.size());
    if (size != 0) {
      if (size > 0) end_.output.append(piece.data(), size);
      end_.output.erase(0, end_.output.size() - std::min(end_.output.size(), kKeptOutput));
      return std::nullopt;
    }
    int status = 0;
    waitpid(std::exchange(pid_, 0), &status, 0);
    if (WIFEXITED(status)) end_.status = WEXITSTATUS(status);
    if (WIFSIGNALED(status)) end_.signal = WTERMSIG(status);
    return end_;
  }

 private:
  /// An exception must not unwind into the parent's code, and the parent's exit handlers are not the child's.
  [[noreturn]] void run_task(const ProcessWork& work) const noexcept { _exit(work.task(index_)); }

  std::size_t index_;
  pid_t pid_ = 0;
  int pipe_ = -1;
  Stopwatch stopwatch_;
  ProcessEnd end_;
};

}  // namespace

void run_processes(const ProcessWork& work, const ProcessLimits& limits) {
  std::signal(SIGCHLD, SIG_DFL);  // If it came ignored, exit statuses would be lost.
  const StopSignals signals;
  std::list<Child> running;
  const int patience_ms = static_cast<int>(std::min(1000.0, 1 + 100 * limits.seconds));
  for (std::size_t next = 0; next < work.count || !running.empty();) {
    while (next < work.count && std::ssize(running) < limits.at_once)
      running.emplace_back(next++, work, limits, signals);
    work.tick();
    std::vector<pollfd> watched;
    for (const Child& child : running) watched.push_back({child.descriptor(), POLLIN, 0});
    watched.push_back({signals.descriptor(), POLLIN, 0});
    poll(watched.data(), watched.size(), patience_ms);
    signals.check();

    auto child = running.begin();
    for (std::size_t i = 0; i + 1 < watched.size(); ++i) {
      const std::optional<ProcessEnd> end = watched[i].revents != 0 ? child->read_output() : std::nullopt;
      if (end) {
        work.ended(child->index(), *end);
        child = running.erase(child);
      } else {
        (child++)->stop_after(limits.seconds);
      }
    }
  }
}

}  // namespace farsim
