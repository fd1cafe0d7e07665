#include "command.hpp"

using namespace farsim::test;
using Catch::Contains;

TEST_CASE_METHOD(Command, "too many atoms are refused with the limit") {
  add(sample("brine.xyz").with("8\n", "1000000000000\n").named("huge.xyz"));
  CHECK_THAT(refusal("--system huge.xyz"), Contains("huge.xyz:1:") && Contains("limit of 50000000"));
  CHECK_THAT(refusal("small.toml --set system.replicate=200x200x200"), Contains("limit of 50000000"));
  CHECK_THAT(refusal("--set system.water_molecules=20000000"), Contains("to 16666666"));
}

TEST_CASE_METHOD(Command, "a system too large for the nodes is refused before it is made") {
  // Making these atoms would pass the cap on memory, and give another message.
  const std::string design = " --set method.cutoff=6 --set machine.torus=2x2x2";
  const std::string copies = " --set system.water_molecules=100 --set system.replicate=50x50x50";
  for (const std::string command : {"run", "run --timing-only", "compare", "tune --error 1e-3"}) {
    CHECK_THAT(refusal_of(kCaps + ("farsim " + command) + design + copies),
               Contains("37500000 atoms") && Contains("machine.memory_kib"));
  }
  CHECK_THAT(refusal("--set system.water_molecules=12500000" + design), Contains("machine.memory_kib"));
}

TEST_CASE_METHOD(Command, "too large a grid or torus is refused with the limit") {
  CHECK_THAT(refusal("--set method.grid=5000x8x8"), Contains("method.grid") && Contains("4096"));
  CHECK_THAT(refusal("--set method.grid=1024x1024x1024"), Contains("method.grid") && Contains("limit is 268435456"));
  CHECK_THAT(refusal("--set method.grid=512x512x512"), Contains("method.grid") && Contains("machine.memory_kib"));
  CHECK_THAT(refusal("small.toml --set system.cell=1e5,1e5,1e5"), Contains("method.grid") && Contains("limit is 4096"));
  CHECK_THAT(refusal("--set machine.torus=300x1x1"), Contains("machine.torus") && Contains("256"));
  CHECK_THAT(refusal("--set machine.torus=64x64x64"), Contains("machine.torus") && Contains("limit is 65536"));
}

TEST_CASE_METHOD(Command, "a file that never ends is refused with the limit") {
  add({"loop.top", "#include \"loop.top\"\n"});
  CHECK_THAT(refusal("--system loop.top --coordinates brine.gro"), Contains("loop.top:1:") && Contains("limit of 32"));

  const std::string mebibyte = gzipped(std::string(1 << 20, '\n'));
  File bomb{"bomb.pdb.gz", gzipped("REMARK\n")};
  for (int i = 0; i < 4096; ++i) bomb.text += mebibyte;
  add(bomb);
  CHECK_THAT(refusal("--system bomb.pdb.gz"), Contains("unpacks past the limit"));

  add({"long.toml", std::string(2 << 20, '\n')});
  CHECK_THAT(refusal("long.toml"), Contains("limit of 1 MiB"));
}

#ifndef __SANITIZE_ADDRESS__
TEST_CASE_METHOD(Command, "a run that would not fit in memory is refused before its work, with the estimate") {
  const std::string arguments = GENERATE("--set system.water_molecules=5000000", "--set machine.torus=32x32x64",
                                         // The nodes have room for it, so that the host's limit is the one that is met.
                                         "--set method.grid=512x512x512 --set machine.memory_kib=1048576",
                                         // The machine would fit, but not the exact answer that follows it.
                                         "--set system.replicate=4x4x3");
  CHECK_THAT(refusal(arguments), Catch::Matches(".*needs about [0-9.]+ GiB of memory.*\n"));
}

TEST_CASE_METHOD(Command, "the run's estimate comes before the copies of a system are made") {
  CHECK_THAT(refusal("--set system.water_molecules=100 --set method.cutoff=6 --set system.replicate=50x50x50"),
             Contains("a run of 37500000 atoms needs about"));
}

TEST_CASE_METHOD(Command, "the reference alone is refused in the same way") {
  CHECK_THAT(refusal_of(kCaps + std::string("farsim forces --set system.replicate=4x4x3")), Contains("needs about"));
}
#endif
