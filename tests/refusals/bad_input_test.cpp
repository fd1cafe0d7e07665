#include "command.hpp"

using namespace farsim::test;
using Catch::Contains;

TEST_CASE_METHOD(Command, "a bad key is refused with the nearest key, or the valid values") {
  add({"typo.toml", "[method]\ncutof = 9\n"});
  CHECK_THAT(refusal("typo.toml"), Contains("typo.toml:2:") && Contains("nearest valid key is method.cutoff"));
  CHECK_THAT(refusal("--set method.cutoff=far"), Contains("method.cutoff must be a number"));
  CHECK_THAT(refusal("--set method.solver=fast"), Contains("method.solver must be one of convolution, fft"));
  CHECK_THAT(refusal("--set precision.grid_bits=200"), Contains("precision.grid_bits must be an integer from"));
}

TEST_CASE_METHOD(Command, "a damaged file is refused with the place") {
  add(sample("brine.xyz").cut_at("Cl").named("cut.xyz"));
  CHECK_THAT(refusal("--system cut.xyz"), Contains("cut.xyz:9:") && Contains("truncated"));
  add(sample("brine.top").with("SOL 2", "SOL 3").named("more.top"));
  CHECK_THAT(refusal("--system more.top --coordinates brine.gro"),
             Contains("more.top has 11 atoms") && Contains("brine.gro has 8"));
  add(sample("brine.xyz").with("15.250", "NaN").named("nan.xyz"));
  CHECK_THAT(refusal("--system nan.xyz"), Contains("nan.xyz:9:") && Contains("finite"));
  add({"none.xyz", "0\n\n"});
  CHECK_THAT(refusal("--system none.xyz"), Contains("none.xyz:1:") && Contains("no atoms"));
  CHECK_THAT(refusal("--system missing.xyz"), Contains("missing.xyz: No such file"));
}

TEST_CASE_METHOD(Command, "a gro or PDB file alone is refused with the file that has the charges") {
  CHECK_THAT(refusal("--system brine.gro"), Contains("has no charges") && Contains("top file"));
  CHECK_THAT(refusal("--system brine.pdb"), Contains("has no charges") && Contains("PSF"));
}

TEST_CASE_METHOD(Command, "a LAMMPS file that fits two styles is refused with both, and the key") {
  add(sample("ambiguous.data"));
  CHECK_THAT(refusal("--system ambiguous.data"),
             Contains("style charge and style molecular") && Contains("system.atom_style"));
}

TEST_CASE_METHOD(Command, "two charges at one point are refused with the atoms") {
  add(sample("brine.xyz").with("14.000    5.500   19.750", "28.5 15.25 6"));
  CHECK_THAT(refusal("small.toml"), Contains("atoms 7 and 8"));
}

TEST_CASE_METHOD(Command, "a skewed cell is refused with the methods that accept it") {
  const std::string skewed = "small.toml --set system.cell=20,22,24,90,90,70";
  CHECK_THAT(refusal(skewed), Contains("skewed") && Contains("ewald, pme, p3m, ffp, kgse, spme and esp"));
  CHECK_THAT(refusal(skewed + " --set method.solver=fft"), Contains("`farsim forces`") && Contains("ewald"));
}

TEST_CASE_METHOD(Command, "a grid that cannot work is refused with the nearest that does") {
  CHECK_THAT(refusal("small.toml --set method.grid=2x16x16"), Contains("too coarse") && Contains("is 6x16x16"));
  CHECK_THAT(refusal("small.toml --set method.grid=14x16x16 --set method.solver=fft"), Contains("is 15x16x16"));
  CHECK_THAT(refusal("small.toml --set method.grid=15x16x16 --set method.solver=fft --set machine.fft.radices=[2]"),
             Contains("is 16x16x16"));
}

TEST_CASE_METHOD(Command, "a program too large for a node is refused with the bytes needed and available") {
  CHECK_THAT(refusal("small.toml --set machine.memory_kib=1"),
             Catch::Matches(".*needs [0-9]+ bytes of memory and has 1024: raise machine.memory_kib.*\n"));
}

TEST_CASE_METHOD(Command, "an empty name and a loop of links are bad input") {
  CHECK_THAT(refusal_of("farsim config ''"), Contains("empty name"));
  create_symlink(std::filesystem::path("loop"), folder() / "loop");
  CHECK_THAT(refusal_of("farsim tune --arithmetic-error 1e-4 --system loop"),
             Contains("loop: Too many levels of symbolic links"));
}

TEST_CASE_METHOD(Command, "what is read more than once may not be a pipe") {
  CHECK_THAT(refusal_of("farsim sweep <(cat small.toml) --dry-run"), Contains("is a pipe"));
  CHECK_THAT(refusal_of("farsim tune --arithmetic-error 1e-4 --system <(cat brine.xyz)"), Contains("is a pipe"));
}

TEST_CASE_METHOD(Command, "the reference of keys takes nothing that it would ignore") {
  for (const std::string more : {"--json", "small.toml", "--machine fpga"})
    CHECK_THAT(refusal_of("farsim config --reference " + more), Contains("no other option"));
}
