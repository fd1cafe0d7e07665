#include <catch2/catch.hpp>
#include <fstream>

#include "cost/node_cost.hpp"
#include "io/load_system.hpp"
#include "runtime/bonded_work.hpp"
#include "settings/load.hpp"
#include "support/paths.hpp"
#include "support/runs/runs.hpp"
#include "units/units.hpp"

namespace farsim::test {
namespace {

Config config_of(const std::filesystem::path& folder, const Settings& settings) {
  ConfigSources sources;
  sources.files = {(folder / "system.toml").string()};
  sources.settings = settings;
  return load_config(sources);
}

std::string design_file(const std::string& name) {
  return (source_dir() / "configs/designs" / (name + ".toml")).string();
}

TEST_CASE("each design has the baseline's network and cutoff, reaches 32 FO4, and fits in 12 million gates") {
  ConfigSources sources;
  sources.files = {design_file(GENERATE("dhfr-convolution", "dhfr-convolution-sound", "dhfr-fft", "million"))};
  CAPTURE(sources.files);
  const Config design = load_config(sources);
  const auto givens = [](const MachineConfig& machine) {
    const LinkConfig& link = machine.link;
    return std::tuple(machine.torus, machine.clock_ghz, machine.endpoint_ns, machine.task_ns, machine.packet_ns,
                      link.hop_ns, link.gbps, link.header_bytes, link.axis_slowdown, link.background_load);
  };
  CHECK((givens(design.machine) == givens(default_config().machine)));
  CHECK(design.method.cutoff == 9);

  const std::string solver = design.method.solver == Solver::fft ? "fft" : "convolution";
  std::vector<const UnitKind*> units = unit_kinds();
  std::erase_if(units, [&](const UnitKind* unit) {
    return unit->name != solver && unit->name != "spread" && unit->name != "interpolate" && unit->name != "adder";
  });
  CHECK(node_cost(design, units).logic_gates() <= 12'000'000);
  for (const UnitKind* unit : units) {
    for (const Staging& block : unit->stagings(design.machine)) {
      CAPTURE(block.block);
      CHECK(block.fo4.at(std::min<std::size_t>(block.depth - block.least_depth, block.fo4.size() - 1)) <= 32);
    }
  }
}

// The convolution's target is 1,000 ns, which it misses: see docs/designs.md. Its limit here only holds what it
// reaches.
TEST_CASE("the designs for DHFR meet their error, and keep their speed", "[data]") {
  const auto [name, most_ns] = GENERATE(
      table<std::string, double>({{"dhfr-convolution", 1100}, {"dhfr-convolution-sound", 1150}, {"dhfr-fft", 1600}}));
  const auto folder = real_system("dhfr");
  if (!folder) return;
  ConfigSources sources;
  sources.files = {(*folder / "system.toml").string(), design_file(name)};
  const Result result = run_config(load_config(sources));
  CHECK(first_failure(result).empty());
  CHECK(result.accuracy->errors.total <= 1e-3);
  CHECK(total_ns(result) <= most_ns);
}

// The energy and the errors are those of a separate double-precision program.
TEST_CASE("DHFR runs on 512 nodes in three rounds and in six, with the same forces", "[data]") {
  const auto folder = real_system("dhfr");
  if (!folder) return;
  const Config config = config_of(*folder, {"method.grid=32x32x32"});
  const System system = load_system(config.system);
  ReferenceForces reference(system);

  const Result convolution = evaluate_on_machine(config, reference);
  const Errors& errors = convolution.accuracy->errors;
  CHECK(first_failure(convolution).empty());
  CHECK(convolution.machine->record.depth.rounds == 3);
  CHECK(convolution.machine->record.depth.hops == 12);
  CHECK(convolution.accuracy->total.energy == Approx(-72129.24).epsilon(0).margin(0.5));
  CHECK(*errors.total == Approx(3.19e-3).epsilon(0.005));
  CHECK(*errors.mesh == Approx(4.6e-5).epsilon(0.05));
  CHECK(*errors.arithmetic <= 1e-6);

  const Result fft = evaluate_on_machine(
      config_of(*folder, {"method.grid=32x32x32", "method.solver=fft", "method.layout=quarter"}), reference);
  CHECK(first_failure(fft).empty());
  CHECK(fft.machine->record.depth.rounds == 6);
  CHECK(fft.machine->record.depth.hops >= 24);
  CHECK(*reference.error_between(fft.accuracy->total.forces, convolution.accuracy->total.forces) <=
        *errors.arithmetic + *fft.accuracy->errors.arithmetic);
}

TEST_CASE("DHFR's whole step has the exact forces, to the method's error, and the terms of its topology", "[data]") {
  const auto folder = real_system("dhfr");
  if (!folder) return;
  const Config config = config_of(*folder, {"step.whole=true", "method.layout=batched"});
  const System system = load_system(config.system);
  ReferenceForces reference(system);
  const Result result = evaluate_on_machine(config, reference);
  CHECK(first_failure(result).empty());
  CHECK(*result.accuracy->errors.arithmetic <= 1e-5);

  std::ifstream lines(*folder / "forces_bonded.txt");
  std::vector<Vec3> exact;
  for (Vec3 force; lines >> force[0] >> force[1] >> force[2];) exact.push_back(force);
  REQUIRE(exact.size() == system.atoms());
  CHECK(*reference.error_between(result.accuracy->total.forces, exact) ==
        Approx(*result.accuracy->errors.decomposition).epsilon(0.01));

  // The PSF's bonds, angles and dihedrals, less those of 7,023 waters and the bonds of the protein's 1,221 hydrogens.
  const BondedWork work = bonded_work(system, std::vector<NodeId>(system.atoms()), 1);
  CHECK(work.nodes[0].bonded.terms == Approx(16'569 + 11'584 + 6'701 - 3 * 7'023 - 1'221).epsilon(0.001));
}

TEST_CASE("DPPC, whose cell is not cubic, runs by both solvers", "[data]") {
  const auto folder = real_system("dppc");
  if (!folder) return;
  const Config config = config_of(*folder, {"method.grid=24x24x32", "method.cutoff=8", "system.exclusions=none",
                                            GENERATE("method.solver=convolution", "method.solver=fft")});
  const System system = load_system(config.system);
  ReferenceForces reference(system);
  const Result result = evaluate_on_machine(config, reference);
  CHECK(first_failure(result).empty());
  CHECK(*result.accuracy->errors.total == Approx(7.1e-4).epsilon(0.02));
  CHECK(*result.accuracy->errors.arithmetic <= 1e-6);
}

}  // namespace
}  // namespace farsim::test
