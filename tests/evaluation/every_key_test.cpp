#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "evaluation/result_json.hpp"
#include "io/load_system.hpp"
#include "settings/keys.hpp"
#include "support/paths.hpp"
#include "support/runs/runs.hpp"
#include "support/settings.hpp"

namespace farsim::test {
namespace {

/// A new value for a key, and the settings under which it should show.
struct Change {
  std::string value;
  Settings context = {};
  bool on_machine = true;
};

std::map<std::string, Change> changes() {
  const std::string samples = (source_dir() / "tests/samples/").string();
  const Settings fft{"method.solver=fft"};
  const Settings ewald{"method.name=ewald"};
  const Settings whole{"step.whole=true"};
  const auto by_reference = [](const std::string& value, const Settings& context) {
    return Change{value, context, false};
  };
  return {
      {"system.file", by_reference(samples + "xyz/brine.xyz", ewald)},
      {"system.coordinates", by_reference(samples + "amber/octahedron.rst7",
                                          ewald + Settings{"system.file=" + samples + "amber/brine.prmtop",
                                                           "system.coordinates=" + samples + "amber/brine.inpcrd"})},
      {"system.frame", by_reference("1", ewald + Settings{"system.file=" + samples + "xyz/frames.xyz"})},
      {"system.atom_style", by_reference("full", ewald + Settings{"system.file=" + samples + "lammps/ambiguous.data",
                                                                  "system.atom_style=charge"})},
      {"system.cell", by_reference("[30,31,32]", ewald + Settings{"system.file=" + samples + "xyz/brine.xyz"})},
      {"system.exclusions", {"none"}},
      {"system.replicate", {"2x1x1"}},
      {"system.water", {"liquid", {"system.water_molecules=216"}}},
      {"system.water_molecules", {"60"}},
      {"system.seed", {"2"}},

      {"method.name", {"spme"}},
      {"method.solver", {"fft"}},
      {"method.layout", {"gather4", fft + Settings{"method.layout=pencils"}}},
      {"method.schedule.axis", {"z", fft + Settings{"method.layout=plane"}}},
      {"method.schedule.halo_sum", {"axes", {"method.layout=streamed"}}},
      {"method.schedule.halo_copy", {"folded", fft + Settings{"method.layout=gather4"}}},
      {"method.schedule.line_tasks", {"2", fft + Settings{"method.layout=pencils"}}},
      {"method.schedule.spread_tasks", {"2", {"method.layout=streamed"}}},
      {"method.mode_tolerance", {"0.01", fft}},
      {"method.cutoff", {"6"}},
      {"method.sigma", {"1.5", {"method.name=spme"}}},
      {"method.shift_near", {"true", {"method.name=spme"}}},
      {"method.wave_limit", by_reference("1", ewald)},
      {"method.wave_index_limit", by_reference("2", ewald)},
      {"method.base", {"1.8"}},
      {"method.construction", {"c0"}},
      {"method.terms", {"1"}},
      {"method.spread.window", {"kaiser"}},
      {"method.axis_order", {"rotated"}},
      {"method.wide.cells", {"2x2x2"}},
      {"method.wide.coarsening", {"2x2x2"}},
      {"method.wide.order", {"4", {"method.wide.cells=2x2x2"}}},
      {"method.wide.first_term", {"2", {"method.wide.cells=2x2x2", "method.base=1.6"}}},
      {"method.tap_tolerance", {"0.01", {"system.water_molecules=300"}}},
      {"method.levels", {"2", {"method.name=msm", "method.grid=16x16x16"}}},
      {"method.smoothness", {"1", {"method.name=msm"}}},
      {"method.multigrid_tolerance", by_reference("0.1", {"method.name=rgse"})},
      {"method.cycles", {"2", {"method.name=rgse", "method.cycles=1"}}},
      {"method.bandwidth", {"8", {"method.name=esp"}}},
      {"method.power", {"6"}},
      {"system.surroundings", {"1"}},
      {"method.grid", {"14x12x12"}},
      {"method.spacing", {"0.8"}},
      {"method.spread.support", {"6"}},
      {"method.spread.sigma_spacings", {"0.7"}},
      {"method.spread.radius_sigmas", by_reference("3", {"method.name=kgse"})},

      {"step.whole", {"true"}},
      {"step.fs", {"2", whole}},
      {"step.far_every", {"3", whole}},
      {"step.import", {"half_shell", whole}},
      {"step.margin", {"1", whole}},
      {"step.overlap", {"false", whole}},
      {"step.periods", {"3", whole + Settings{"step.far_every=1", "machine.torus=5x3x1"}}},
      {"precision.pair_bits", {"20", whole}},
      {"machine.pair.pipelines", {"4", whole}},
      {"machine.pair.match_units", {"1", whole}},
      {"machine.pair.forces_per_cycle", {"2", whole}},
      {"machine.pair.depth", {"90", whole}},
      {"machine.pair.spreads", {"true", whole}},
      {"machine.cores.count", {"2", whole}},
      {"machine.cores.task_cycles", {"7", whole}},
      {"machine.cores.atom_cycles", {"7", whole}},
      {"machine.cores.constraint_cycles", {"7", whole}},
      {"machine.cores.term_cycles", {"7000", whole + Settings{"system.file=" + samples + "lammps/chain.data"}}},

      {"precision.position_bits", {"16"}},
      {"precision.charge_bits", {"16"}},
      {"precision.weight_bits", {"16"}},
      {"precision.table_segment_bits", {"3"}},
      {"precision.table_degree", {"2"}},
      {"precision.table_guard_bits", {"0"}},
      {"precision.grid_bits", {"24"}},
      {"precision.kernel_bits", {"16"}},
      {"precision.twiddle_bits", {"16", fft}},
      {"precision.force_bits", {"24"}},
      {"precision.headroom_bits", {"8"}},
      {"check.max_arithmetic_error", {"1e-12"}},
      {"check.max_total_error", {"1e-12"}},

      {"machine.torus", {"3x2x2"}},
      {"machine.clock_ghz", {"1"}},
      {"machine.memory_kib", {"1"}},
      {"machine.memory_bytes_per_cycle", {"4"}},
      {"machine.memory_banks", {"4"}},
      {"machine.process", {"n7"}},
      {"machine.spread.units", {"2"}},
      {"machine.interpolate.units", {"2"}},
      {"machine.endpoint_ns", {"10"}},
      {"machine.packet_ns", {"5"}},
      {"machine.task_ns", {"5"}},
      {"machine.table.depth", {"9"}},
      {"machine.spread.pipelines", {"16"}},
      {"machine.spread.row_points", {"2"}},
      {"machine.spread.depth", {"30"}},
      {"machine.interpolate.pipelines", {"16"}},
      {"machine.interpolate.row_points", {"2"}},
      {"machine.interpolate.depth", {"30"}},
      {"machine.convolution.multipliers", {"16"}},
      {"machine.convolution.depth", {"30"}},
      {"machine.fft.multipliers", {"16", fft}},
      {"machine.fft.depth", {"30", fft}},
      {"machine.fft.radices", {"[2]", fft + Settings{"method.grid=12x12x12"}}},
      {"machine.adder.lanes", {"1"}},
      {"machine.adder.depth", {"300"}},
      {"machine.link.gbps", {"20"}},
      {"machine.link.hop_ns", {"10"}},
      {"machine.link.header_bytes", {"4"}},
      {"machine.link.payload_bytes", {"32"}},
      {"machine.link.buffer_bytes", {"24"}},
      {"machine.link.background_load", {"0.5"}},
      {"machine.link.axis_slowdown", {"[1,1,3]"}},
      {"machine.link.router_speedup", {"2", {"machine.link.gbps=20", "machine.torus=4x4x2"}}},
      {"machine.link.injection_turn", {"8", {"machine.link.gbps=20", "machine.torus=4x4x2"}}},
  };
}

std::string outputs_of(const Settings& settings, bool on_machine) {
  const Config config =
      config_with(Settings{"system.water_molecules=64", "method.cutoff=5", "machine.torus=2x2x2"} + settings);
  const System system = load_system(config.system);
  ReferenceForces reference(system);
  Json json = result_json(on_machine ? evaluate_on_machine(config, reference) : evaluate_reference(config, reference));
  json.erase("config");
  json.erase("wall_seconds");
  json["system"].erase("description");
  return json.dump();
}

TEST_CASE("every key changes some output of some run") {
  const std::map<std::string, Change> all = changes();
  const std::set<std::string> refusing{"system.atom_style", "machine.memory_kib", "machine.fft.radices"};
  for (const Parameter& parameter : parameters()) {
    // These act on sweeps, searches and `solvate`, and are tested there.
    const std::string section = parameter.key.substr(0, parameter.key.find('.'));
    if (section == "sweep" || section == "tune" || section == "solvent" || parameter.key == "step.least_cutoff")
      continue;
    CAPTURE(parameter.key);
    REQUIRE(all.contains(parameter.key));
    const Change& change = all.at(parameter.key);
    const Settings changed = change.context + Settings{parameter.key + "=" + change.value};
    const std::string before = outputs_of(change.context, change.on_machine);
    if (refusing.contains(parameter.key)) {
      CHECK_THROWS_WITH(outputs_of(changed, change.on_machine), Catch::Contains(parameter.key));
    } else {
      const bool differs = outputs_of(changed, change.on_machine) != before;
      CHECK(differs);
    }
  }
}

}  // namespace
}  // namespace farsim::test
