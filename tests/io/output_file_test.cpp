#include "os/output_file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <catch2/catch.hpp>

#include "support/paths.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;
namespace fs = std::filesystem;

namespace {

auto files_in(const ScratchDir& scratch) { return std::distance(fs::directory_iterator(scratch.path()), {}); }

std::string path_of(int descriptor) { return "/dev/fd/" + std::to_string(descriptor); }

}  // namespace

TEST_CASE("an output file appears at its commit, and keeps the permissions of the one that it replaces") {
  const ScratchDir scratch;
  const fs::path path = scratch.write("forces.txt", "old");
  fs::permissions(path, fs::perms(0640));
  const std::string large(3 << 20, 'x');
  OutputFile file(path);
  file.write(large);
  file.write("end");
  CHECK(read_text(path) == "old");
  file.commit();
  CHECK((read_text(path) == large + "end"));
  CHECK(fs::status(path).permissions() == fs::perms(0640));
  CHECK(files_in(scratch) == 1);
}

TEST_CASE("an output file that is not committed leaves nothing") {
  const ScratchDir scratch;
  OutputFile(scratch.path() / "forces.txt").write(std::string(3 << 20, 'x'));
  CHECK(files_in(scratch) == 0);
}

TEST_CASE("a path that cannot be written is refused at once") {
  const ScratchDir scratch;
  CHECK_THROWS_WITH(OutputFile(scratch.path() / "missing/a.txt"), Contains("missing does not exist"));
  CHECK_THROWS_WITH(OutputFile(scratch.path()), Contains("it is a folder"));
  CHECK_THROWS_WITH(OutputFile(scratch.write("plain", "") / "a.txt"), Contains("Not a directory"));
  fs::create_symlink("loop", scratch.path() / "loop");
  CHECK_THROWS_WITH(OutputFile(scratch.path() / "loop"), Contains("symbolic links"));
  if (geteuid() == 0) return;  // Permissions do not bind root.
  fs::permissions(scratch.path() / "plain", fs::perms::owner_read);
  CHECK_THROWS_WITH(OutputFile(scratch.path() / "plain"), Contains("Permission denied"));
}

TEST_CASE("a write that fails names the cause, and the existing file stays whole") {
  CHECK_THROWS_WITH(write_file_atomically("/dev/full", "x"), Contains("/dev/full: No space left"));
  const ScratchDir scratch;
  const fs::path path = scratch.write("forces.txt", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit capped{8 << 20, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &capped);
  CHECK_THROWS_WITH(write_file_atomically(path, std::string(9 << 20, 'x')), Contains("File too large"));
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK(read_text(path) == "old");
  CHECK(files_in(scratch) == 1);
}

TEST_CASE("a link stays a link, even to a file that is yet to be") {
  const ScratchDir scratch;
  fs::create_symlink("target", scratch.path() / "link");
  write_file_atomically(scratch.path() / "link", "first");
  write_file_atomically(scratch.path() / "link", "second");
  CHECK(fs::is_symlink(scratch.path() / "link"));
  CHECK(read_text(scratch.path() / "target") == "second");
}

TEST_CASE("a descriptor that leads to a file is written in turn, not replaced") {
  const ScratchDir scratch;
  const fs::path log = scratch.write("log", "");
  const int descriptor = open(log.c_str(), O_WRONLY);
  REQUIRE(write(descriptor, "a", 1) == 1);
  write_file_atomically(path_of(descriptor), "b");
  REQUIRE(write(descriptor, "c", 1) == 1);
  close(descriptor);
  CHECK(read_text(log) == "abc");
}

TEST_CASE("a named pipe gets the data, and a closed pipe is an error rather than a signal") {
  const ScratchDir scratch;
  const fs::path named = scratch.path() / "pipe";
  REQUIRE(mkfifo(named.c_str(), 0600) == 0);
  OutputFile file(named);
  const int reader = open(named.c_str(), O_RDONLY | O_NONBLOCK);
  file.write("x");
  file.commit();
  std::array<char, 2> got{};
  CHECK(read(reader, got.data(), got.size()) == 1);
  close(reader);

  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  close(ends[0]);
  CHECK_THROWS_WITH(write_file_atomically(path_of(ends[1]), "x"), Contains("Broken pipe"));
  close(ends[1]);
}
