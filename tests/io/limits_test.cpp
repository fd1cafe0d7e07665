#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "core/host_memory.hpp"
#include "core/limits.hpp"
#include "io/exclusions.hpp"
#include "io/load_system.hpp"
#include "samples.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

TEST_CASE("a header that claims 10^12 atoms is refused with the limit") {
  const std::string many = "1000000000000";
  for (const File& file :
       {sample("brine.xyz").with("8\n", many + "\n"), sample("brine.psf").with("8 !NATOM", many + " !NATOM"),
        sample("brine.data").with("8 atoms", many + " atoms"), sample("brine.gro").with("8\n", many + "\n"),
        sample("brine.inpcrd").with("8\n", many + "\n"), sample("brine.prmtop").with("       8", " " + many),
        sample("brine.top").with("SOL 2", "SOL " + many), sample("brine.top").with("SOL 2", "SOL 20000000")}) {
    CHECK_THROWS_WITH(load({file}), Contains(file.name + ":") && Contains("limit") && Contains("50000000"));
  }
}

TEST_CASE("replication past the limit is refused") {
  CHECK_THROWS_WITH(load({sample("brine.xyz")}, {"system.replicate=1000x1000x1000"}),
                    Contains("system.replicate") && Contains("limit of 50000000"));
}

TEST_CASE("a file that includes itself, or includes without end, is refused") {
  CHECK_THROWS_WITH(load({{"a.top", "#include \"a.top\"\n"}}), Contains("limit of 32"));
  File top{"a.top", ""};
  for (int i = 0; i <= kMaxIncludes; ++i) top.text += "#include \"empty.itp\"\n";
  CHECK_THROWS_WITH(load({top, {"empty.itp", ""}}), Contains("limit of 10000 includes"));
}

TEST_CASE("a gzip file that unpacks out of all proportion is refused") {
  std::string lines(1 << 20, ' ');
  for (std::size_t end = 0; end < lines.size(); end += 1 << 16) lines[end] = '\n';
  const std::string member = gzipped(lines);
  File bomb{"a.pdb.gz", gzipped("REMARK\n")};
  for (int mib = 0; mib < 1000; ++mib) bomb.text += member;
  CHECK_THROWS_WITH(load({bomb}), Contains("unpacks past the limit"));
}

TEST_CASE("a line or a file past the limit is refused") {
  CHECK_THROWS_WITH(load({{"a.xyz", "1\n" + std::string(kMaxLineBytes + 1, 'x') + "\n"}}),
                    Contains("a.xyz:2:") && Contains("limit of 256 KiB"));
  const ScratchDir scratch;
  SystemConfig config = config_with({}).system;
  config.file = scratch.write("sparse.xyz", "");
  std::filesystem::resize_file(*config.file, kMaxFileBytes + 1);
  CHECK_THROWS_WITH(load_system(config), Contains("limit of 32 GiB"));
}

TEST_CASE("an atom with too many bonds is refused") {
  std::vector<AtomPair> star;
  for (int atom = 1; atom <= kMaxBondsPerAtom + 1; ++atom) star.push_back({0, atom});
  CHECK_THROWS_WITH(io::excluded_pairs({star}, 100), Contains("atom 1 has 65 bonds, past the limit of 64"));
}

TEST_CASE("a need beyond any computer's memory is refused with the estimate") {
  CHECK_THROWS_WITH(require_memory(std::int64_t{1} << 50, "the run"), Contains("the run needs about 1048576.0 GiB"));
  CHECK_NOTHROW(require_memory(2 << 20, "the run"));
}

TEST_CASE("a system within the limits, but beyond the process's cap on memory, is refused with the estimate") {
  rlim_t mapped_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages;
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit capped{mapped_pages * sysconf(_SC_PAGESIZE) + (256 << 20), before.rlim_max};
  REQUIRE(setrlimit(RLIMIT_AS, &capped) == 0);
  CHECK_THROWS_WITH(load({sample("brine.xyz")}, {"system.replicate=100x100x100"}),
                    Contains("8000000 atoms needs about 763 MiB"));
  CHECK_THROWS_WITH(load({sample("brine.top").with("SOL 2", "SOL 3000000")}), Contains("needs about"));
  CHECK_THROWS_WITH(load({}, {"system.water_molecules=3000000"}), Contains("needs about"));
  setrlimit(RLIMIT_AS, &before);
}

TEST_CASE("a caller sees the size of a large system before it is made") {
  struct Seen {
    std::int64_t atoms;
    Vec3 lengths;
  };
  const auto size_of = [](const SystemConfig& config) {
    try {
      load_system(config, [](std::int64_t atoms, const Cell& cell) { throw Seen{atoms, cell.lengths()}; });
    } catch (const Seen& seen) {
      return seen;
    }
    return Seen{};
  };
  SystemConfig config = config_with({"system.replicate=200x100x100"}).system;
  config.file = source_dir() / "tests/samples/xyz/brine.xyz";
  CHECK(size_of(config).atoms == 16'000'000);
  check_near(size_of(config).lengths, {4000, 2200, 2400});
  // These would not fit in the cell, so the generator would refuse them first.
  CHECK(size_of(config_with({"system.water_molecules=400000", "system.cell=9x9x9"}).system).atoms == 1'200'000);
}

TEST_CASE("#defines that nest or grow without end are refused") {
  const auto nested = [](int depth, const std::string& pattern) {
    File top{"a.top", "[ system ]\n"};
    for (int i = 0; i < depth; ++i) top.text += fmt::format(fmt::runtime(pattern), i, i + 1);
    top.text += "W0\n";
    return top;
  };
  CHECK_THROWS_WITH(load({nested(40, "#define W{0} W{1}\n")}), Contains("limit of 32"));
  CHECK_THROWS_WITH(load({nested(30, "#define W{0} W{1} W{1}\n")}), Contains("limit of 256 KiB"));
}
