#include <fmt/core.h>

#include "io/load_system.hpp"
#include "io/missing_frame.hpp"
#include "samples.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

/// In frame n, the first atom's x is 1 + n / 100.
std::string trajectory(const std::string& name, int frames) {
  std::string text;
  for (int frame = 0; frame < frames; ++frame) {
    const double x = 1 + frame / 100.0;
    const File file = name == "brine.gro" ? sample(name).with("   0.100", fmt::format("{:8.3f}", x / 10))
                                          : sample(name).with("  1.000", fmt::format("{:7.3f}", x));
    text += name == "brine.pqr" ? "MODEL\n" + file.text : file.text;
  }
  return text;
}

}  // namespace

TEST_CASE("rising frames come from one pass over the files") {
  const std::string name = GENERATE("brine.xyz", "brine.gro", "brine.pdb", "brine.pqr");
  const ScratchDir scratch;
  SystemConfig config = config_with({}).system;
  config.file = scratch.write("brine.psf", sample("brine.psf").text);
  config.coordinates = scratch.write(name, trajectory(name, 9));
  SystemLoader loader;
  for (const int frame : {2, 0, 1, 1, 4, 5, 8}) {
    CAPTURE(name, frame);
    config.frame = frame;
    const System system = loader.load(config);
    check_near(system.positions[0], {1 + frame / 100.0, 2, 3});
    CHECK(system.excluded.size() == 6);
    CHECK(system.cell.has_value() == (name != "brine.pqr"));
    // From here on, a file cannot be opened again.
    if (frame == 0) REQUIRE(std::filesystem::remove(*config.file) + std::filesystem::remove(*config.coordinates) == 2);
  }
  config.frame = 9;
  CHECK_THROWS_AS(loader.load(config), MissingFrame);
}

TEST_CASE("a PDB model without a CRYST1 record has the cell of the one before it") {
  const ScratchDir scratch;
  SystemConfig config = config_with({}).system;
  config.file = scratch.write("brine.psf", sample("brine.psf").text);
  config.coordinates = scratch.write("a.pdb", sample("models.pdb").with("CRYST1   21", "REMARK   21").text);
  SystemLoader loader;
  for (config.frame = 0; config.frame < 2; ++config.frame)
    check_near(loader.load(config).cell.value().lengths(), {20, 22, 24});
}

TEST_CASE("a loader follows a change of the keys, and finds damage to a gzip file when it finishes") {
  const ScratchDir scratch;
  SystemConfig config = config_with({}).system;
  config.file = scratch.write("ambiguous.data", sample("ambiguous.data").text);
  config.atom_style = AtomStyle::charge;
  SystemLoader loader;
  CHECK(loader.load(config).atoms() == 2);
  config.atom_style = AtomStyle::full;
  CHECK_THROWS_WITH(loader.load(config), Contains("has 7 columns"));
  config.file = scratch.write("a.xyz.gz", frames_with_wrong_checksum());
  check_is_brine(loader.load(config));
  CHECK_THROWS_WITH(loader.finish(), Contains("gzip data is damaged"));
}
