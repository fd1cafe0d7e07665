#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "samples.hpp"
#include "support/paths.hpp"

using namespace farsim;
using namespace farsim::test;

TEST_CASE("molecules with sites, shells and lone pairs have the exclusions that their own programs give them") {
  const std::filesystem::path folder = source_dir() / "tests/io/molecules";
  const auto molecules = nlohmann::json::parse(read_text(folder / "expected.json"));
  CHECK(molecules.size() >= 10);
  for (const auto& molecule : molecules.items()) {
    CAPTURE(molecule.key());
    const int atoms = molecule.value()["atoms"];
    File positions{"row.xyz", fmt::format("{}\nLattice=\"40 40 40\"\n", atoms)};
    for (int atom = 0; atom < atoms; ++atom) positions.text += fmt::format("X {} 0 0\n", atom);
    const File topology{molecule.key(), read_text(folder / molecule.key())};

    const System system = load({topology, positions});
    std::vector<std::array<int, 2>> pairs;
    for (const AtomPair& pair : system.excluded) pairs.push_back({pair.first + 1, pair.second + 1});
    CHECK(nlohmann::json(pairs) == molecule.value()["excluded"]);
    CHECK(system.warnings.empty());

    // With the last atom a cell away, each copy must still find its own.
    const File wrapped = positions.with(fmt::format("X {} ", atoms - 1), fmt::format("X {} ", atoms + 39));
    const System copies = load({topology, wrapped}, {"system.replicate=3x1x1"});
    CHECK(copies.excluded.size() == 3 * pairs.size());
    for (const AtomPair& pair : copies.excluded)
      CHECK(norm(copies.cell->minimum_image(copies.positions[pair.first] - copies.positions[pair.second])) < atoms);
  }
}
