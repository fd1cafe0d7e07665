#include "support/runs/runs.hpp"

#include <nlohmann/json.hpp>

#include "core/random.hpp"
#include "evaluation/result_json.hpp"
#include "io/load_system.hpp"

namespace farsim::test {

Config small_config(const Settings& settings) {
  return config_with(
      Settings{"system.water_molecules=64", "method.cutoff=5", "method.grid=12x12x12", "machine.torus=2x2x2"} +
      settings);
}

System small_system() { return load_system(small_config().system); }

System scattered_charges(int atoms, const Vec3& lengths, std::uint64_t seed) {
  Random random(seed);
  System system;
  system.cell = Cell::rectangular(lengths);
  for (int atom = 0; atom < atoms; ++atom) {
    system.positions.push_back(system.cell->cartesian({random.uniform(), random.uniform(), random.uniform()}));
    system.charges.push_back(random.uniform(-1, 1));
  }
  return system;
}

Result run_config(const Config& config, const RunOptions& options) {
  const System system = load_system(config.system);
  ReferenceForces reference(system, {1, {}});
  return evaluate_on_machine(config, reference, options);
}

Result run_on(const System& system, const Settings& settings, const MachineOptions& options) {
  ReferenceForces reference(system, {1, {}});
  RunOptions run;
  run.machine = options;
  return evaluate_on_machine(small_config(settings), reference, run);
}

Result run_small(const Settings& settings, const MachineOptions& options) {
  return run_on(load_system(small_config(settings).system), settings, options);
}

MachineOptions timing_only() {
  MachineOptions options;
  options.timing_only = true;
  return options;
}

double total_ns(const Result& result) { return to_ns(result.machine->record.total); }
double grid_ns(const Result& result) { return to_ns(result.machine->grid_time()); }

std::string section_of(const Result& result, const std::string& name) { return result_json(result).at(name).dump(); }

std::string first_failure(const Result& result) { return result.verdict.reason(); }

}  // namespace farsim::test
