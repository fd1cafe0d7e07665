// An exported folder, as its users meet it: by `make`, with no farsim on the path.

#include <catch2/catch.hpp>
#include <filesystem>

#include "support/shell.hpp"

namespace farsim::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

const Words kVerilator{"make", "-C", "chip"};
const Words kIcarus{"make", "-C", "chip", "SIM=icarus"};

void export_blocks(Shell& shell, const std::string& options) {
  const int status = shell.farsim("export small.toml --out chip " + options);
  CAPTURE(shell.err);
  REQUIRE(status == 0);
}

std::string few_lanes() {
  std::string options;
  for (const char* setting :
       {"spread.pipelines=6", "spread.row_points=3", "interpolate.pipelines=6", "interpolate.row_points=3",
        "convolution.multipliers=8", "fft.multipliers=4", "memory_banks=4", "torus=2x1x1"})
    options += std::string(" --set machine.") + setting;
  return options + " --set method.grid=8x8x8 --set method.spread.support=4";
}

void expect_pass(Shell& shell, const Words& make, const std::string& test) {
  const int status = shell.run(make);
  CAPTURE(shell.err);
  CHECK(status == 0);
  CHECK_THAT(shell.out, Contains("PASS " + test));
}

/// Returns what `make` says while the file is edited by `sed`.
std::string failure_with(Shell& shell, const Words& make, const std::string& file, const std::string& edit) {
  CAPTURE(file, edit);
  const fs::path folder = shell.scratch.path() / "chip";
  const std::string before = read_text(folder / file);
  REQUIRE(shell.run({"sed", "-i", "-E", edit, "chip/" + file}) == 0);
  REQUIRE(read_text(folder / file) != before);
  CHECK(shell.run(make) != 0);
  write_files(folder, {{file, before}});
  return shell.out + shell.err;
}

TEST_CASE("under both simulators an export passes, and fails on a spoilt or short vector or table") {
  Shell shell;
  export_blocks(shell, "--block table --cycles 50");
  for (const Words& make : {kVerilator, kIcarus}) {
    expect_pass(shell, make, "table");
    // The last cycle is a checked one.
    CHECK_THAT(failure_with(shell, make, "tests/table/out_weights_o.hex", "$y/0123456789abcdef/123456789abcdef0/"),
               Contains("mismatch in cycle") && Contains("out_weights_o.hex"));
    CHECK_THAT(failure_with(shell, make, "tests/table/in_fraction_i.hex", "s/.*/0/"), Contains("mismatch in cycle"));
    CHECK_THAT(failure_with(shell, make, "tests/table/out_tag_o.mask.hex", "$d"), Contains("must have"));
    CHECK_THAT(failure_with(shell, make, "tables/spread0_weights.hex", "$s/$/0/"), Contains("weights.hex: FAILED"));
  }
  CHECK_THAT(failure_with(shell, kIcarus, "rtl/ram.sv", "s/<= write_data_i/<= write_data_i ^ 1023/"),
             Contains("mismatch in cycle"));
}

TEST_CASE("each block's testbench passes under Icarus") {
  Shell shell;
  export_blocks(shell, "--cycles 1500" + few_lanes());
  expect_pass(shell, kIcarus, "table");
  for (const std::string block : {"spread", "convolution", "fft", "interpolate", "receiver", "router"})
    CHECK_THAT(shell.out, Contains("PASS " + block));
}

TEST_CASE("an exported torus of nodes gives the golden forces, and fails on a spoilt force or atom") {
  Shell shell;
  export_blocks(shell, "--block node" + few_lanes());
  expect_pass(shell, kVerilator, "torus: 192 results from 2 nodes");
  CHECK_THAT(failure_with(shell, kVerilator, "tests/torus/node1.forces.hex", "1s/ .*/ 1/"),
             Contains("mismatch: node 1"));
  CHECK_THAT(failure_with(shell, kVerilator, "tests/torus/node1.forces.hex", "$d"), Contains("191 results"));
  CHECK_THAT(failure_with(shell, kVerilator, "tests/torus/node0.data.hex", "s/^(b0...... ).*/\\10/"),
             Contains("mismatch: node"));
}

TEST_CASE("an export refuses a folder that has files, and leaves them alone") {
  Shell shell;
  const fs::path chip = shell.scratch.path() / "chip";
  fs::create_directory(chip);
  write_files(chip, {{"Makefile", "mine"}});
  CHECK(shell.farsim("export --out chip") == 2);
  CHECK_THAT(shell.err, Contains("chip is not empty"));
  CHECK(shell.farsim("export --out chip/Makefile") == 2);
  CHECK(shell.farsim("export --out chip/Makefile/more") == 2);
  CHECK(shell.farsim("export") == 2);
  CHECK_THAT(shell.err, Contains("--out"));
  CHECK(read_text(chip / "Makefile") == "mine");
  CHECK(std::distance(fs::directory_iterator(chip), {}) == 1);
}

TEST_CASE("RTL that disagrees with the golden kernel is not exported") {
  Shell shell;
  export_blocks(shell, "--block table --cycles 50");
  REQUIRE(shell.run({"sed", "-i", "s/<= write_data_i/<= write_data_i ^ 1023/", "chip/rtl/ram.sv"}) == 0);
  CHECK(shell.farsim("export chip/config.toml --block table --rtl-source chip/rtl --out new/chip") == 1);
  CHECK_THAT(shell.err, Contains("table: mismatch"));
  CHECK_FALSE(fs::exists(shell.scratch.path() / "new"));
}

}  // namespace
}  // namespace farsim::test
