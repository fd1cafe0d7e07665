#include <catch2/catch.hpp>

#include "support/environment.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

using namespace farsim;
using Catch::Contains;
using test::config_with;

namespace {

Config config_in(const std::string& name, const std::string& text) {
  const test::ScratchDir scratch;
  ConfigSources sources;
  sources.files = {scratch.write(name, text)};
  return load_config(sources);
}

}  // namespace

TEST_CASE("a triple may be typed as people write it") {
  const std::string torus = GENERATE("2x4x8", "2 X 4 X 8", "2×4×8", "2,4,8", "2, 4, 8", "2 4 8");
  CHECK(config_with({"machine.torus=" + torus}).machine.torus == Int3{2, 4, 8});
}

TEST_CASE("a number on the command line need not be TOML's, but a decimal comma is refused") {
  CHECK(config_with({"method.cutoff=.75"}).method.cutoff == 0.75);
  CHECK(config_with({"method.cutoff=8."}).method.cutoff == 8);
  CHECK(config_with({"system.seed=007"}).system.seed == 7);
  CHECK_THROWS_WITH(config_with({"method.cutoff=9,5"}), Contains("method.cutoff must be a number"));
}

TEST_CASE("a path may start at the home folder") {
  const test::ScratchDir home;
  const test::ScopedVariable variable("HOME", home.path());
  CHECK(config_with({"system.file=~/a.psf"}).system.file == std::filesystem::canonical(home.path()) / "a.psf");
}

TEST_CASE("a system given as a config is pointed to --system") {
  CHECK_THROWS_WITH(config_in("a.psf", "PSF EXT\n"), Contains("a.psf:1:") && Contains("--system"));
}

TEST_CASE("a key of endless parts is refused") {
  const std::string part = GENERATE("a.", "\",\".", "'#'.", R"("\",".)");
  std::string key;
  for (int count = 0; count < 150'000; ++count) key += part;
  CHECK_THROWS_WITH(config_in("a.toml", "# it's\n" + key + "a = 1\n"), Contains(":2: a key is past the limit of 256"));
}
