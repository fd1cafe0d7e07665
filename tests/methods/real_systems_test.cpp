#include <catch2/catch.hpp>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numbers>
#include <set>

#include "fixtures.hpp"
#include "methods/ewald/ewald.hpp"
#include "support/paths.hpp"

using namespace farsim;
using namespace farsim::test;
using std::numbers::pi;

namespace {

nlohmann::json expected_of(const std::filesystem::path& folder) {
  return nlohmann::json::parse(read_text(folder / "expected.json"));
}

/// Returns whether there is such a file.
bool check_force_file(const EnergyAndForces& exact, const std::filesystem::path& file) {
  if (!std::filesystem::exists(file)) return false;
  EnergyAndForces expected;
  std::ifstream lines(file);
  for (Vec3 force; lines >> force[0] >> force[1] >> force[2];) expected.forces.push_back(force);
  REQUIRE(expected.forces.size() == exact.forces.size());
  CHECK(force_error(exact, expected) < 1e-7);
  return true;
}

}  // namespace

TEST_CASE("every real system gives another program's energies and forces", "[data]") {
  const auto dhfr = real_system("dhfr");
  if (!dhfr) return;
  std::set<std::filesystem::path> compared;
  const auto compare_forces = [&](const EnergyAndForces& exact, const std::filesystem::path& file) {
    if (check_force_file(exact, file)) compared.insert(file);
  };
  for (const auto& entry : std::filesystem::directory_iterator(dhfr->parent_path())) {
    const std::filesystem::path& folder = entry.path();
    if (!std::filesystem::exists(folder / "expected.json")) continue;
    CAPTURE(folder);
    const nlohmann::json expected = expected_of(folder);
    System system = *load_real(folder.filename());
    if (expected.contains("energy_bonded")) {
      const EnergyAndForces bonded = exact_coulomb(system);
      CHECK(bonded.energy == Approx(expected["energy_bonded"].get<double>()).epsilon(1e-8));
      compare_forces(bonded, folder / "forces_bonded.txt");
    }
    system.excluded.clear();
    const EnergyAndForces all_pairs = exact_coulomb(system);
    CHECK(all_pairs.energy ==
          Approx(expected.at(system.cell ? "energy" : "energy_in_vacuum").get<double>()).epsilon(1e-8));
    compare_forces(all_pairs, folder / "forces.txt");
  }
  CHECK(compared.contains(*dhfr / "forces.txt"));
  CHECK(compared.contains(*dhfr / "forces_bonded.txt"));
}

TEST_CASE("NIST's four terms are reproduced at NIST's parameters", "[data]") {
  const std::string name =
      GENERATE("nist_spce_1", "nist_spce_2", "nist_spce_3", "nist_spce_4", "nist_triclinic_1", "nist_monoclinic_4");
  auto system = load_real(name);
  if (!system) return;
  CAPTURE(name);
  for (std::int32_t oxygen = 0; oxygen < std::ssize(system->charges); oxygen += 3) {
    system->excluded.insert(system->excluded.end(),
                            {{oxygen, oxygen + 1}, {oxygen, oxygen + 2}, {oxygen + 1, oxygen + 2}});
  }
  const nlohmann::json nist = expected_of(*real_system(name))["nist"];
  MethodConfig method = method_for(*system, {"name=ewald", "cutoff=10"});
  method.sigma = 1 / (std::numbers::sqrt2 * nist["alpha_per_A"].get<double>());
  const Cell& cell = *system->cell;
  const double side = std::min({cell.edge(0)[0], cell.edge(1)[1], cell.edge(2)[2]});
  method.own.of<EwaldConfig>().wave_index_limit = cell.is_rectangular() ? 5 : 7;
  method.own.of<EwaldConfig>().wave_limit = 2 * pi / side * (cell.is_rectangular() ? std::sqrt(26.5) : 7);

  const HostTerms host = host_terms(method, *system);
  const auto published = [&](const char* term) {  // To six digits.
    return Approx(nist["terms_in_kelvin"][term].get<double>() / nist["kelvin_per_kcal_mol"].get<double>())
        .epsilon(1e-5);
  };
  CHECK(host.near == published("real"));
  CHECK(far_part(method, *system).energy == published("fourier"));
  CHECK(host.self == published("self"));
  CHECK(host.excluded == published("intra"));
}

TEST_CASE("the u-series on DHFR has the energies and errors of a separate program", "[data]") {
  const auto dhfr = load_real("dhfr");
  if (!dhfr) return;
  struct Row {
    std::string base;
    double energy, decomposition, mesh_24, mesh_32, total_32;
  };
  const EnergyAndForces exact = exact_coulomb(*dhfr);
  for (const Row& row : {Row{"base=2", -72129.2423, 3.184e-3, 8.7e-5, 4.6e-5, 3.19e-3},
                         Row{"base=1.62976708826776469", -72144.3797, 2.157e-4, 7.1e-4, 1.8e-4, 2.8e-4}}) {
    const EnergyAndForces summed = evaluate(*dhfr, {row.base, "solver=exact"});
    const EnergyAndForces fine = evaluate(*dhfr, {row.base, "grid=32x32x32"});
    const EnergyAndForces coarse = evaluate(*dhfr, {row.base, "grid=24x24x24"});
    CHECK(summed.energy == Approx(row.energy).epsilon(0).margin(1e-4));
    CHECK(force_error(summed, exact) == Approx(row.decomposition).epsilon(5e-4));
    CHECK(rms_difference(coarse, summed) / rms_force(exact) == Approx(row.mesh_24).epsilon(0.03));
    CHECK(rms_difference(fine, summed) / rms_force(exact) == Approx(row.mesh_32).epsilon(0.03));
    CHECK(force_error(fine, exact) == Approx(row.total_32).epsilon(0.02));
  }
}

TEST_CASE("on DPPC the u-series at sigma 4.02 is as accurate as Ewald at 2.50", "[data]") {
  const auto dppc = load_real("dppc", "none");
  if (!dppc) return;
  const EnergyAndForces exact = exact_coulomb(*dppc);
  CHECK(force_error(evaluate(*dppc, {"cutoff=8", "solver=exact"}), exact) == Approx(7.1e-4).epsilon(0.01));
  CHECK(force_error(evaluate(*dppc, {"cutoff=8", "name=ewald", "sigma=2.5"}), exact) == Approx(9.5e-4).epsilon(0.01));
  CHECK(force_error(evaluate(*dppc, {"cutoff=8", "name=ewald", "sigma=4.02"}), exact) == Approx(1.6e-2).epsilon(0.04));
}

TEST_CASE("each rival is near 1e-4 by default, and each Ewald-split one can reach 1e-6", "[data]") {
  const auto system = load_real(GENERATE("nist_spce_1", "dhfr"));
  if (!system) return;
  const EnergyAndForces exact = exact_coulomb(*system);
  for (const std::string name : {"pme", "spme", "p3m", "ffp", "kgse", "rgse", "msm"}) {
    CAPTURE(name, system->atoms());
    CHECK(force_error(evaluate(*system, {"name=" + name}), exact) < 2e-4);
    if (name == "msm") continue;
    Settings tight{"name=" + name, "cutoff=13", name == "ffp" ? "spread.support=14" : "spread.support=12"};
    tight.emplace_back(name == "pme" || name == "rgse" ? "spacing=0.65" : "spacing=1.3");
    CHECK(force_error(evaluate(*system, tight), exact) < 1e-6);
  }
}

TEST_CASE("P3M has the mesh error of LAMMPS's PPPM at the same grid, order and splitting", "[data]") {
  const auto dhfr = load_real("dhfr");
  if (!dhfr) return;
  struct Row {
    std::string grid;
    std::string support;
    double lammps_error;  // Its k-space forces at gewald 0.33, measured as docs/papers.md says.
  };
  const double scale = rms_force(exact_coulomb(*dhfr));
  for (const Row& row :
       {Row{"grid=32x32x32", "spread.support=3", 1.762e-2}, Row{"grid=48x48x48", "spread.support=5", 2.530e-4},
        Row{"grid=64x64x64", "spread.support=7", 2.530e-6}}) {
    const MethodConfig method = method_for(*dhfr, {"name=p3m", "sigma=2.1427478", row.grid, row.support});
    CHECK(rms_difference(far_part(method, *dhfr), *exact_far_part(method, *dhfr)) / scale ==
          Approx(row.lammps_error).epsilon(0.01));
  }
}
