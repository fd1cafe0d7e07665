#include "circuit/build_cache.hpp"

#include <catch2/catch.hpp>
#include <future>
#include <latch>

#include "support/environment.hpp"
#include "support/no_locks.hpp"
#include "support/paths.hpp"

namespace farsim::test {
namespace {

TEST_CASE("without file locks, two builds of one design at once give one whole folder") {
  const ScratchDir cache;
  const ScopedVariable chosen("FARSIM_CACHE", cache.path());
  std::latch both_at_work(2);
  const auto build = [&](const std::string& builder) {
    refuse_file_locks();
    return cached_build("design", {{"input", "text"}}, [&](const std::filesystem::path& folder) {
      write_files(folder, {{"first", builder}});
      both_at_work.arrive_and_wait();
      write_files(folder, {{"second", builder}});
    });
  };
  auto one = std::async(std::launch::async, build, "one"), other = std::async(std::launch::async, build, "other");
  const std::filesystem::path folder = one.get();
  CHECK(other.get() == folder);
  CHECK(read_text(folder / "first") == read_text(folder / "second"));
  for (const auto& left : std::filesystem::directory_iterator(cache.path() / "building"))
    CHECK(left.path().extension() == ".lock");
}

}  // namespace
}  // namespace farsim::test
