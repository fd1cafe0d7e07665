#include "samples.hpp"

#include <zlib.h>

#include "core/limits.hpp"
#include "io/load_system.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

namespace farsim::test {

File File::with(const std::string& from, const std::string& to) const {
  return {name, std::string(text).replace(text.find(from), from.size(), to)};
}

File File::cut_at(const std::string& mark) const {
  return {name, std::string(text).erase(std::min(text.rfind(mark), text.size() + 1))};
}

File sample(const std::string& name) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_dir() / "tests/samples")) {
    if (entry.path().filename() == name) return {name, read_text(entry)};
  }
  throw std::logic_error("no sample " + name);
}

System load(const std::vector<File>& files, const std::vector<std::string>& settings) {
  static const std::string water = sample("water.itp").text;
  const ScratchDir scratch;
  scratch.write("water.itp", water);
  SystemConfig config = config_with(settings).system;
  for (std::size_t i = 0; i < files.size(); ++i) {
    const std::string path = scratch.write(files[i].name, files[i].text);
    if (i < 2) (i == 0 ? config.file : config.coordinates) = path;
  }
  return load_system(config);
}

void check_is_brine(const System& system) {
  const std::vector<double> charges{-0.834, 0.417, 0.417, -0.834, 0.417, 0.417, 1, -1};
  const std::vector<Vec3> positions{{1, 2, 3},        {1.96, 2, 3},       {0.76, 2.93, 3}, {-0.25, 10, 12.5},
                                    {0.71, 10, 12.5}, {-0.49, 10, 13.43}, {8.5, 15.25, 6}, {14, 5.5, 19.75}};
  REQUIRE(system.atoms() == charges.size());
  for (std::size_t atom = 0; atom < charges.size(); ++atom) {
    CHECK(system.charges[atom] == Approx(charges[atom]).epsilon(1e-8));
    check_near(system.positions[atom], positions[atom]);
  }
  REQUIRE(system.cell);
  CHECK(system.cell->is_rectangular());
  check_near(system.cell->lengths(), {20, 22, 24});
  const std::string charges_from = system.description.substr(0, system.description.find(" + "));
  const bool has_bonds =
      charges_from.find("XYZ)") == std::string::npos && charges_from.find("(PQR)") == std::string::npos;
  if (has_bonds) CHECK(system.excluded == std::vector<AtomPair>{{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}});
}

void check_near(const Vec3& actual, const Vec3& expected) {
  for (int axis : kAxes) CHECK(actual[axis] == Approx(expected[axis]).epsilon(0).margin(1e-6));
}

std::string gzipped(const std::string& text) {
  const ScratchDir scratch;
  const std::string path = scratch.path() / "packed";
  gzFile file = gzopen(path.c_str(), "wb");
  gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
  gzclose(file);
  return read_text(path);
}

std::string frames_with_wrong_checksum() {
  const std::string frame = sample("brine.xyz").text;
  std::string frames;
  while (frames.size() < std::size_t{3} * kMaxLineBytes) frames += frame;
  std::string packed = gzipped(frames);
  packed[packed.size() - 6] ^= 1;
  return packed;
}

}  // namespace farsim::test
