#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/frames.hpp"
#include "samples.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

/// Writes three frames of the brine's eight atoms. In frame n, a free atom i lies at (i, n, 1/2).
struct Dcd {
  bool big_endian = false;
  bool long_markers = false;
  int version = 24;
  int stated_frames = 3;
  std::vector<double> cell{20, 0, 22, 0, 0, 24};
  std::vector<std::int32_t> free_atoms{};
  bool four_dimensions = false;

  template <class T>
  std::string bytes(const std::vector<T>& values) const {
    std::string all;
    for (const T& value : values) {
      std::string own(reinterpret_cast<const char*>(&value), sizeof value);
      if (big_endian) std::ranges::reverse(own);
      all += own;
    }
    return all;
  }

  std::string record(const std::string& body) const {
    const std::string marker = long_markers ? bytes<std::int64_t>({std::ssize(body)})
                                            : bytes<std::int32_t>({static_cast<std::int32_t>(body.size())});
    return marker + body + marker;
  }

  File file() const {
    std::vector<std::int32_t> control(20);
    control[0] = stated_frames;
    control[8] = free_atoms.empty() ? 0 : 8 - static_cast<int>(free_atoms.size());
    control[10] = version == 0 ? 12345 : cell.empty() ? 0 : 1;  // X-PLOR has half of its time step here.
    control[11] = four_dimensions ? 1 : 0;
    control[19] = version;
    std::string text = record("CORD" + bytes(control)) + record(bytes<std::int32_t>({1}) + std::string(80, '*')) +
                       record(bytes<std::int32_t>({8}));
    if (!free_atoms.empty()) text += record(bytes(free_atoms));
    for (int frame = 0; frame < 3; ++frame) {
      std::vector<float> x;
      for (int atom = 0; atom < 8; ++atom) {
        if (frame == 0 || free_atoms.empty() || std::ranges::count(free_atoms, atom + 1) > 0)
          x.push_back(static_cast<float>(atom));
      }
      if (!cell.empty()) text += record(bytes(cell));
      text += record(bytes(x)) + record(bytes(std::vector(x.size(), static_cast<float>(frame))));
      for (int i = four_dimensions ? 0 : 1; i < 2; ++i) text += record(bytes(std::vector(x.size(), 0.5F)));
    }
    return {"run.dcd", text};
  }
};

System last_frame(const File& file, const std::string& setting = "system.frame=2") {
  return load({sample("brine.psf"), file}, {"system.frame=2", setting});
}

/// The count of all frames, and the warnings.
std::pair<int, std::vector<std::string>> read_all(const File& file) {
  const ScratchDir scratch;
  SystemConfig config = config_with({}).system;
  config.file = scratch.write("brine.psf", sample("brine.psf").text);
  config.coordinates = scratch.write(file.name, file.text);
  int count = 0;
  const auto warnings = for_each_frame(config, {}, [&](int number, const System&) { CHECK(number == count++); });
  return {count, warnings};
}

}  // namespace

TEST_CASE("a DCD that OpenMM wrote gives its frames, gzipped and under any name too") {
  const File dcd = sample("brine.dcd");
  for (const File& file : {dcd, dcd.named("frames"), File{"a.dcd.gz", gzipped(dcd.text)}}) {
    check_is_brine(load({sample("brine.psf"), file}));
    check_near(last_frame(file).positions[7], {14.5, 5.5, 19.75});
  }
}

TEST_CASE("a DCD may have either byte order and length of marker, fixed atoms, and a fourth dimension") {
  Dcd dcd{GENERATE(false, true), GENERATE(false, true)};
  dcd.four_dimensions = GENERATE(false, true);
  if (GENERATE(false, true)) dcd.free_atoms = {2, 7};
  const System system = last_frame(dcd.file());
  check_near(system.positions[6], {6, 2, 0.5});
  check_near(system.positions[7], {7, dcd.free_atoms.empty() ? 2.0 : 0.0, 0.5});
  check_near(system.cell.value().lengths(), {20, 22, 24});
}

TEST_CASE("a DCD's cell may be given by degrees, by cosines, or as CHARMM's matrix") {
  const auto cosine = [](double degrees) { return std::cos(degrees * std::numbers::pi / 180); };
  const Cell skewed = Cell::from_lengths_and_angles({20, 22, 24}, {70, 80, 100});
  for (const Dcd& dcd :
       {Dcd{.cell = {20, 100, 22, 80, 70, 24}}, Dcd{.cell = {20, cosine(100), 22, cosine(80), cosine(70), 24}}}) {
    const Cell cell = last_frame(dcd.file()).cell.value();
    for (int axis : kAxes) check_near(cell.edge(axis), skewed.edge(axis));
  }
  const Cell charmm = last_frame(Dcd{.version = 36, .cell = {20, 0.5, 22, -1, 0.25, 24}}.file()).cell.value();
  check_near(charmm.edge(0), {20, 0.5, -1});
  check_near(charmm.edge(2), {-1, 0.25, 24});
  for (const double right : {90.0, 0.0, cosine(90), -4.4e-8})
    CHECK(last_frame(Dcd{.cell = {20, right, 22, right, right, 24}}.file()).cell.value().is_rectangular());
}

TEST_CASE("a DCD without a cell asks for one") {
  for (const Dcd& dcd : {Dcd{.cell = {}}, Dcd{.version = 0, .cell = {}}, Dcd{.cell = {0, 0, 0, 0, 0, 0}}}) {
    CHECK_THROWS_WITH(last_frame(dcd.file()), Contains("run.dcd has no cell") && Contains("system.cell"));
    check_near(last_frame(dcd.file(), "system.cell=[20, 22, 24]").positions[3], {3, 2, 0.5});
  }
}

TEST_CASE("a DCD has the frames that it holds, whatever its header counts") {
  for (const int stated : {0, 1, 3, 1000}) {
    const auto read = read_all(Dcd{.stated_frames = stated}.file());
    CHECK(read.first == 3);
    CHECK(read.second.size() == (stated > 3 ? 1 : 0));
  }
}

TEST_CASE("a DCD that was cut off gives its whole frames with a warning, and refuses the next") {
  constexpr std::size_t kFrameBytes = 56 + 3 * 40;
  const std::string whole = Dcd{}.file().text;
  const std::size_t header = whole.size() - 3 * kFrameBytes;
  for (std::size_t length = 8; length < whole.size(); length += 12) {
    CAPTURE(length);
    const File cut{"run.dcd", whole.substr(0, length)};
    CHECK_THROWS_WITH(last_frame(cut), Contains("run.dcd") && (Contains("truncated") || Contains("cut short")));
    if (length < header + kFrameBytes) continue;
    const auto read = read_all(cut);
    CHECK(read.first == static_cast<int>((length - header) / kFrameBytes));
    CHECK_THAT(read.second.at(0), Contains("its last whole frame is " + std::to_string(read.first - 1)));
  }
}

TEST_CASE("a damaged DCD, velocities and the other binary formats are refused with what they are") {
  const File dcd = Dcd{}.file();
  CHECK_THROWS_WITH(read_all({"run.dcd", dcd.text + dcd.text}), Contains("frame 3 has a record of the wrong length"));
  CHECK_THROWS_WITH(last_frame(dcd.with("CORD", "VELD")), Contains("velocities"));
  CHECK_THROWS_WITH(last_frame(dcd.with(Dcd{}.bytes<float>({2, 2}), Dcd{}.bytes<float>({2, NAN}))),
                    Contains("in frame 2, the position of atom 2 is not finite"));
  CHECK_THROWS_WITH(last_frame(Dcd{.free_atoms = {9}}.file()), Contains("atom 9 of 8"));
  CHECK_THROWS_WITH(load({dcd}), Contains("has no charges") && Contains("--coordinates"));
  CHECK_THROWS_WITH(last_frame({"run.xtc", Dcd{true}.bytes<std::int32_t>({1995, 8})}),
                    Contains("the file is XTC") && Contains("Python") && Contains("MDAnalysis"));
}
