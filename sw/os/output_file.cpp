#include "os/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = 1 << 20;

/// The number in /proc/self/fd/N or /dev/fd/N.
std::optional<std::int64_t> own_descriptor(const fs::path& path) {
  std::error_code ignored;
  if (!fs::equivalent(path.parent_path(), "/proc/self/fd", ignored)) return std::nullopt;
  return to_number<std::int64_t>(path.filename().string());
}

/// Unlike fs::canonical(), this follows a link to a file that does not exist yet, and stops at a descriptor.
fs::path follow_links(fs::path path) {
  constexpr int kMostLinks = 40;
  for (int link = 0; link < kMostLinks && !own_descriptor(path); ++link) {
    std::error_code not_a_link;
    const fs::path target = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / target;
  }
  return path;
}

/// As write(2), but a closed pipe or a file size limit gives an error number instead of a signal that ends the process.
ssize_t write_without_signals(int descriptor, std::string_view text) {
  sigset_t signals, before;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  sigaddset(&signals, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &signals, &before);
  const ssize_t written = ::write(descriptor, text.data(), text.size());
  const int error = errno;
  const timespec at_once{};
  if (written < std::ssize(text)) sigtimedwait(&signals, nullptr, &at_once);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = error;
  return written;
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_.empty()) throw InputError("cannot write a file with an empty name");
  const fs::path target = follow_links(path_);
  if (const std::optional<std::int64_t> own = own_descriptor(target)) {
    // Sharing the descriptor's offset keeps what else is written to it, where opening its file again would not.
    const int mode = fcntl(static_cast<int>(*own), F_GETFL);
    if (mode < 0 || (mode & O_ACCMODE) == O_RDONLY) fail("it is not open for writing");
    descriptor_ = fcntl(static_cast<int>(*own), F_DUPFD_CLOEXEC, 0);
    check(descriptor_ >= 0);
    return;
  }
  struct stat status {};
  const bool exists = stat(target.c_str(), &status) == 0;
  check(exists || errno == ENOENT);
  if (exists && S_ISDIR(status.st_mode)) fail("it is a folder; name a file in it");
  check(!exists || access(target.c_str(), W_OK) == 0);
  if (exists && !S_ISREG(status.st_mode)) return;  // Opened late: a named pipe blocks until it has a reader.
  target_ = fs::absolute(target);
  open();
  discard();
}

OutputFile::~OutputFile() { discard(); }

void OutputFile::write(std::string_view text) {
  pending_ += text;
  if (pending_.size() >= kBufferBytes) flush();
}

void OutputFile::commit() {
  flush();
  if (!target_.empty()) {
    struct stat replaced {};
    // Some file systems have no permissions, so a failure here is no reason to lose the data.
    if (stat(target_.c_str(), &replaced) == 0) fchmod(descriptor_, replaced.st_mode & 0777);
    check(fsync(descriptor_) == 0 || errno == EINVAL);
  }
  check(close(std::exchange(descriptor_, -1)) == 0);
  check(target_.empty() || rename(temporary_.c_str(), target_.c_str()) == 0);
  temporary_.clear();
}

void OutputFile::open() {
  if (target_.empty()) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
    return check(descriptor_ >= 0);
  }
  static std::atomic<int> serial;
  const fs::path folder = fs::path(target_).parent_path();
  std::string name;
  do {
    name = folder / fmt::format(".farsim-{}-{}.tmp", getpid(), serial++);
    descriptor_ = ::open(name.c_str(), O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, 0666);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0 && errno == ENOENT) fail(fmt::format("the folder {} does not exist", folder.string()));
  check(descriptor_ >= 0);
  temporary_ = name;
}

void OutputFile::flush() {
  if (descriptor_ < 0) open();
  for (std::string_view rest = pending_; !rest.empty();) {
    const ssize_t written = write_without_signals(descriptor_, rest);
    check(written >= 0 || errno == EINTR);
    if (written > 0) rest.remove_prefix(written);
  }
  pending_.clear();
}

void OutputFile::discard() {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (!temporary_.empty()) unlink(std::exchange(temporary_, "").c_str());
}

void OutputFile::check(bool succeeded) const {
  if (!succeeded) fail(std::strerror(errno));
}

void OutputFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("cannot write {}: {}", path_, cause));
}

void write_file_atomically(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

}  // namespace farsim
