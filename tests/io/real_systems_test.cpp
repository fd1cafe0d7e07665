#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "io/load_system.hpp"
#include "settings/load.hpp"
#include "support/paths.hpp"

using namespace farsim;

TEST_CASE("every real system has its published atoms, charge, cell and excluded pairs", "[data]") {
  const auto root = test::real_system(".");
  if (!root) return;
  int folders = 0;
  for (const auto& folder : std::filesystem::directory_iterator(*root)) {
    if (!folder.is_directory()) continue;
    ++folders;
    DYNAMIC_SECTION(folder.path().filename().string()) {
      ConfigSources sources;
      sources.files = {folder.path() / "system.toml"};
      const System system = load_system(load_config(sources).system);
      const auto expected = nlohmann::json::parse(read_text(folder.path() / "expected.json"));
      CHECK(system.atoms() == expected["atoms"].get<std::size_t>());
      CHECK(system.net_charge() == Approx(expected["net_charge"].get<double>()).epsilon(0).margin(1e-8));
      CHECK(system.excluded.size() == expected.value("excluded_pairs", std::size_t{0}));
      REQUIRE(system.cell.has_value() == expected["cell"].is_array());
      for (int entry = 0; entry < (system.cell ? 9 : 0); ++entry) {
        const double value = expected["cell"][entry / 3][entry % 3];
        CHECK(system.cell->edge(entry / 3)[entry % 3] == Approx(value).epsilon(0).margin(1e-9));
      }
    }
  }
  CHECK(folders > 0);
}
