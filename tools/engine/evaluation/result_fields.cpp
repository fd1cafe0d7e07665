#include "evaluation/result_fields.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cost/node_parts.hpp"
#include "evaluation/silicon_fields.hpp"
#include "evaluation/step_figures.hpp"

namespace farsim {
namespace {

using Of = ResultField::Of;
using Goal = ResultField::Goal;
using R = const Result&;
using C = const NodeCost&;
using A = const Accuracy&;
using B = const BitResults&;
using M = const MachineResults&;

template <class T>
Json json_of(const T& value) {
  return value;
}
template <class T>
Json json_of(const std::optional<T>& value) {
  return or_null(value);
}
Json json_of(Time time) { return to_ns(time); }
Json json_of(const std::array<Vec3, 3>& rows) { return Json::array({rows[0].values, rows[1].values, rows[2].values}); }

class FieldList {
 public:
  /// `read` takes the Result, or a part of it that may be absent. A field that reads MachineResults or BitResults
  /// appears only in results of the machine.
  template <class Read>
  FieldList& add(std::string name, const char* unit, std::string meaning, Read read) {
    const auto value = [read](const FieldSource& source) {
      R r = source.result();
      const auto from = [&](const auto& part) { return part ? json_of(read(*part)) : Json(); };
      if constexpr (std::is_invocable_v<Read, A>) {
        return from(r.accuracy);
      } else if constexpr (std::is_invocable_v<Read, B>) {
        return from(r.bits);
      } else if constexpr (std::is_invocable_v<Read, M>) {
        return from(r.machine);
      } else if constexpr (std::is_invocable_v<Read, C>) {
        return json_of(read(source.cost()));
      } else {
        return json_of(read(r));
      }
    };
    const bool of_machine = std::is_invocable_v<Read, M> || std::is_invocable_v<Read, B>;
    fields.push_back({std::move(name), unit, std::move(meaning), of_machine ? Of::machine : Of::both, value});
    return *this;
  }

  // These two modify the field that was added last.
  FieldList& only(Of of) {
    fields.back().of = of;
    return *this;
  }
  void on_page(const char* title = "", Goal goal = Goal::none) {
    fields.back().on_page = true;
    fields.back().title = title;
    fields.back().goal = goal;
  }

  std::vector<ResultField> fields;
};

void add_system(FieldList& f) {
  f.add("system.description", "", "what was read or generated", [](R r) { return r.system.description; }).on_page();
  f.add("system.atoms", "", "atoms, with virtual sites and shells", [](R r) { return r.system.atoms; });
  f.add("system.net_charge", "e", "the sum of the charges", [](R r) { return r.system.net_charge; });
  f.add("system.excluded_pairs", "", "pairs that do not interact", [](R r) { return r.system.excluded_pairs; });
  f.add("system.cell", "Å", "the three edges; null in vacuum", [](R r) {
    const std::optional<Cell>& cell = r.system.cell;
    return cell ? json_of(std::array{cell->edge(0), cell->edge(1), cell->edge(2)}) : Json();
  });
}

void add_energy(FieldList& f) {
  const char* unit = "kcal/mol";
  f.add("energy.total", unit, "the Coulomb or dispersion energy: the sum of the next six",
        [](A a) { return a.total.energy; });
  f.add("energy.near", unit, "of the pairs within the cutoff", [](A a) { return a.host.near; });
  f.add("energy.far", unit, "of the far part", [](A a) { return a.far_energy; });
  f.add("energy.self", unit, "takes out each charge's far interaction with itself", [](A a) { return a.host.self; });
  f.add("energy.background", unit,
        "of the uniform charge that makes the cell neutral; for dispersion, of the mean density",
        [](A a) { return a.host.background; });
  f.add("energy.excluded", unit, "takes out the excluded pairs' far interaction", [](A a) { return a.host.excluded; });
  f.add("energy.dipole", unit, "of the cell's dipole in system.surroundings", [](A a) { return a.host.dipole; });
  f.add("energy.exact", unit, "by converged Ewald, or by all pairs in vacuum", [](A a) { return a.exact_energy; });
}

void add_solvation(FieldList& f) {
  const auto add = [&](const char* name, const char* unit, const char* meaning, auto member) {
    f.add(name, unit, meaning, [member](R r) { return *r.solvation.*member; }).only(Of::solvation);
  };
  add("solvation.energy", "kcal/mol", "the polar solvation energy", &SolvationResults::energy);
  add("solvation.iterations", "", "of BiCGStab, each with two products", &SolvationResults::iterations);
  add("solvation.residual", "", "at the end, as a share of the first", &SolvationResults::residual);
  add("solvation.cells", "", "cells of the mesh that hold effective charge", &SolvationResults::cells);
}

void add_checks(FieldList& f) {
  f.add("check.level", "", "full, or timing-only", [](R r) { return std::string(r.bits ? "full" : "timing-only"); })
      .only(Of::machine)
      .on_page();
  f.add("check.estimated_error", "",
        "after `run --timing-only`: error.total without fixed point, on a sample of the atoms",
        [](R r) { return r.estimated_error; })
      .only(Of::machine);
  f.add("check.words_compared", "", "words compared with the golden model's", [](B b) { return b.words_compared; });
  f.add("check.mismatches", "", "those that differ", [](B b) { return b.mismatches; });
  f.add("check.overflows", "", "values that left their format", [](B b) { return b.overflows; });
  f.add("check.spare_bits", "bits", "the least headroom that any quantity had left", [](B b) { return b.spare_bits; });
  f.add("check.digest", "", "a hash of every force and energy word", [](B b) { return b.digest; }).on_page();
  f.add("check.status", "", "ok, inaccurate, overflow or mismatch", [](R r) { return r.verdict.status_name(); });
  f.add("check.failures", "", "a sentence for each failed check, the worst first",
        [](R r) { return r.verdict.failures; });
  f.add("check.warnings", "", "a sentence for each doubt that fails no check", [](R r) { return r.verdict.warnings; });
}

void add_errors(FieldList& f) {
  const char* unit = "relative RMS";
  f.add("error.decomposition", unit, "force error of the splitting summed exactly", [](A a) {
     return a.errors.decomposition;
   }).on_page();
  f.add("error.mesh", unit, "force error that the mesh adds, in double", [](A a) { return a.errors.mesh; }).on_page();
  f.add("error.arithmetic", unit, "force error that fixed point adds", [](A a) {
     return a.errors.arithmetic;
   }).on_page("arithmetic error", Goal::least);
  f.add("error.total", unit, "force error against the exact answer", [](A a) {
     return a.errors.total;
   }).on_page("total force error", Goal::least);
  f.add("error.worst_atom", "", "one atom's largest error, over the RMS force", [](A a) {
     return a.errors.worst_atom;
   }).on_page();
  f.add("error.energy", "", "the energy's error, over the exact energy", [](A a) { return a.errors.energy; });
  f.add("error.arithmetic_energy", "", "the share of it that fixed point adds",
        [](A a) { return a.errors.arithmetic_energy; });
  f.add("error.energy_jump", "kcal/mol", "the RMS step in the energy as an atom's stencil moves on by one point",
        [](A a) { return a.energy_jump; });
  f.add("error.energy_noise", "kcal/mol", "after `run --energy-noise`: the scatter that fixed point adds to the energy",
        [](A a) { return a.energy_noise; })
      .only(Of::machine);
  f.add("error.net_force", "kcal/mol/Å", "the length of the sum of all forces", [](A a) { return a.net_force; });
}

Json stages_json(M m) {
  Json stages = Json::array();
  for (const StageRecord& own : m.record.stages) {
    if (own.start > own.end) continue;  // No node had a part in it.
    stages.push_back({{"name", own.stage.name},
                      {"phase", kPhaseNames[static_cast<std::size_t>(own.stage.phase)]},
                      {"start_ns", to_ns(own.start)},
                      {"end_ns", to_ns(own.end)},
                      {"critical_path_ns", to_ns(own.critical)}});
  }
  return stages;
}

void add_timing(FieldList& f) {
  f.add("timing.total_ns", "ns", "from atoms in their home nodes to the last force there; with step.whole, one period",
        [](M m) { return m.record.total; })
      .on_page("latency", Goal::least);
  f.add("timing.total_cycles", "cycles", "the same, rounded up",
        [](R r) { return Clock(r.config.machine.clock_ghz).cycles_in(r.machine->record.total); })
      .only(Of::machine)
      .on_page();
  f.add("timing.grid_ns", "ns", "from the last node's charge grid to the last node's potential", [](M m) {
     return m.grid_time();
   }).on_page("grid phase");
  f.add("timing.grid_rounds", "", "the most exchanges on any chain through the grid phase", [](M m) {
     return m.record.depth.rounds;
   }).on_page();
  f.add("timing.grid_hops", "", "the most links on any such chain", [](M m) { return m.record.depth.hops; }).on_page();
  for (std::size_t i = 0; i < kDelayCauseNames.size(); ++i) {
    f.add(fmt::format("timing.critical_path_ns.{}", kDelayCauseNames[i]), "ns",
          "this cause's share of the critical path", [i](M m) { return m.record.time_by_cause()[i]; })
        .on_page();
  }
  constexpr std::array<const char*, kQueueCauseNames.size()> kWaits{
      "the part of that path's queueing that was spent behind other packets, at a link or an endpoint",
      "the part in which the packet, or one ahead of it in its queue, had no credit",
      "the part behind tasks that only the memory's bandwidth held in their unit", "the part behind tasks at work"};
  for (std::size_t i = 0; i < kQueueCauseNames.size(); ++i) {
    f.add(fmt::format("timing.queueing_ns.{}", kQueueCauseNames[i]), "ns", kWaits[i], [i](M m) {
       return m.record.queueing_by_cause()[i];
     }).on_page();
  }
  for (std::size_t i = 0; i < kFarPhases; ++i) {
    f.add(fmt::format("timing.phase_ns.{}", kPhaseNames[i]), "ns",
          "until the last node has finished this phase, from the end of the one before",
          [i](M m) { return m.phases[i]; })
        .on_page();
  }
  f.add("timing.lower_bound_ns.distance", "ns", "the program's longest chain of messages at zero load", [](M m) {
     return m.bound.distance;
   }).on_page();
  f.add("timing.lower_bound_ns.bisection", "ns", "its bytes across the bisection at full rate", [](M m) {
     return m.bound.bisection;
   }).on_page();
  f.add("timing.lower_bound_ns.any_program", "ns",
        "for any program in which each force depends on every charge: spreading, the longest flight, interpolation",
        [](M m) { return m.bound_for_any_program; });
  f.add("timing.stages", "",
        "each stage's `name`, `phase`, `start_ns`, `end_ns`, and share of the critical path, `critical_path_ns`",
        stages_json);
}

void add_step(FieldList& f) {
  const auto add = [&](const std::string& name, const char* unit, const char* meaning, auto read) -> FieldList& {
    return f.add(name, unit, meaning, [read](R r) { return r.machine && r.machine->step ? json_of(read(r)) : Json(); })
        .only(Of::step);
  };
  add("step.us_per_day", "µs", "simulated time a day, in the steady state", [](R r) {
    return us_per_day(r.config.step.fs, r.machine->time());
  }).on_page("simulated time a day", Goal::most);
  add("step.mean_ns", "ns", "the mean over a period of step.far_every steps", [](R r) {
    return r.machine->time();
  }).on_page("mean step", Goal::least);
  add("step.limited_by", "", "the phase with the largest share of the critical path; `far_part` for its five together",
      [](R r) { return limiting_phase(r.machine->phases).first; })
      .on_page();
  for (std::size_t i = kFarPhases; i < kPhaseNames.size(); ++i) {
    add(fmt::format("timing.phase_ns.{}", kPhaseNames[i]), "ns", "this phase's share of a period's critical path",
        [i](R r) { return r.machine->phases[i]; })
        .on_page();
  }
  const auto add_count = [&](const char* name, const char* meaning, auto member) {
    add(name, "", meaning, [member](R r) { return *r.machine->step.*member; });
  };
  add_count("work.pairs", "pairs within the cutoff that the machine computed in a step, excluded ones too",
            &StepResults::pairs);
  add_count("work.pair_candidates", "those that its match units tried", &StepResults::candidates);
  add_count("work.imported_atoms_per_node", "the mean", &StepResults::imported_atoms);
  add_count("work.tower_atoms_per_node", "the mean, with the node's own; for half shell only those",
            &StepResults::stored_atoms);
  add_count("work.plate_atoms_per_node", "the same for the plate, or for the half shell", &StepResults::streamed_atoms);
}

void add_traffic(FieldList& f) {
  f.add("traffic.packet_hops", "", "links crossed, over all packets", [](M m) { return m.record.packet_hops; });
  f.add("traffic.bytes", "bytes", "over all links, with headers", [](M m) {
     return m.record.bytes;
   }).on_page("traffic");
}

void add_utilization(FieldList& f) {
  for (std::size_t i = 0; i < unit_kinds().size(); ++i) {
    const std::string unit = "utilization." + unit_kinds()[i]->name;
    f.add(unit + ".mean", "", "share of the time that this unit worked, over all nodes", [i](R r) {
       const RunRecord& record = r.machine->record;
       return record.share_of_total(record.units[i].busy) / static_cast<double>(product(r.config.machine.torus));
     }).only(Of::machine);
    f.add(unit + ".busiest", "", "the same in its busiest node", [i](M m) {
       return m.record.share_of_total(m.record.units[i].busiest);
     }).on_page();
  }
  f.add("utilization.link.busiest", "", "share of the time that the busiest link worked", [](M m) {
     return m.record.share_of_total(m.record.busiest_link_time);
   }).on_page();
  f.add("utilization.link.busiest_at", "", "that link's node and direction", [](M m) {
     return m.record.busiest_link;
   }).on_page();
}

void add_virial(FieldList& f) {
  f.add("virial", "kcal/mol", "minus the energy's derivative by strain, 3 x 3", [](A a) {
     return a.total.virial;
   }).only(Of::reference);
  f.add("pressure_bar", "bar", "the Coulomb share of the pressure", [](R r) {
     return r.accuracy ? pressure_bar(r.accuracy->total, r.system.cell) : std::nullopt;
   }).only(Of::reference);
  f.add("exact_pressure_bar", "bar", "the same from the exact answer", [](A a) {
     return a.exact_pressure_bar;
   }).only(Of::reference);
}

Json reaches_json(M m) {
  Json reaches = Json::array();
  for (const FilterReach& reach : m.reaches) {
    reaches.push_back({{"input", reach.input},
                       {"output", reach.output},
                       {"axis", std::string(1, kAxisNames[reach.axis])},
                       {"points", reach.points}});
  }
  return reaches;
}

void add_work(FieldList& f) {
  for (const Phase phase : {Phase::grid, Phase::spread, Phase::interpolate}) {
    f.add(fmt::format("work.{}_multiply_adds", kPhaseNames[static_cast<std::size_t>(phase)]), "",
          "in this phase, over all nodes", [phase](M m) { return m.record.multiplies_in(phase); });
  }
  f.add("work.near_pairs_per_node", "", "pairs within the cutoff, less the excluded ones", [](R r) {
     return r.near_pairs_per_node();
   }).only(Of::machine);
  f.add("work.most_atoms_in_a_node", "", "of the fullest node", [](M m) { return m.most_atoms_in_a_node; });
  f.add("work.reach", "", "each convolution's `input`, `output`, `axis`, and how many `points` its taps reach",
        reaches_json);
  f.add("work.near_pairs", "", "pairs within the cutoff", [](A a) { return a.host.near_pairs; }).only(Of::reference);
}

void add_cost(FieldList& f) {
  f.add("cost.logic_gates", "NAND gates", "one node's logic, for the blocks that the run uses",
        [](C c) { return c.logic_gates(); })
      .only(Of::machine)
      .on_page("logic of a node", Goal::least);
  f.add("cost.memory_bits", "bits", "its data, tables and buffers", [](C c) { return c.memory_bits(); })
      .only(Of::machine)
      .on_page("memory of a node", Goal::least);
  f.add("cost.library", "", "the cell library that the gates were fitted in", [](M) { return calibration().library; });
  f.add("cost.data_bits", "bits", "the run's data in the fullest node", [](M m) { return m.record.memory_bits; });
  for (const std::string& block : node_part_names()) {
    f.add("cost.gates_by_block." + block, "NAND gates", "this block's logic; 0 if the run does not use it",
          [block](C c) { return c.blocks.contains(block) ? c.blocks.at(block).logic_gates : 0; })
        .only(Of::machine)
        .on_page();
  }
  for (const ResultField& field : silicon_fields()) f.fields.push_back(field);
}

void add_wall_seconds(FieldList& f) {
  f.add("wall_seconds.machine", "s", "host time for the simulation", [](R r) {
     return r.wall_seconds.machine;
   }).only(Of::machine);
  f.add("wall_seconds.golden", "s", "for the golden model", [](R r) {
     return r.wall_seconds.golden;
   }).only(Of::machine);
  f.add("wall_seconds.layout_search", "s", "for choosing the layout", [](R r) {
     return r.wall_seconds.layout_search;
   }).only(Of::machine);
  f.add("wall_seconds.reference", "s", "for the work in double", [](R r) { return r.wall_seconds.reference; });
}

}  // namespace

const NodeCost& FieldSource::cost() const { return cost_ ? *cost_ : cost_.emplace(result_.cost()); }

const RunCounts& FieldSource::counts() const { return counts_ ? *counts_ : counts_.emplace(counts_of(result_)); }

const Silicon& FieldSource::silicon() const {
  return silicon_ ? *silicon_ : silicon_.emplace(priced(counts(), *result_.config.machine.process));
}

const std::vector<ResultField>& result_fields() {
  static const std::vector<ResultField> fields = [] {
    FieldList list;
    for (const auto add : {add_system, add_energy, add_solvation, add_checks, add_errors, add_timing, add_step,
                           add_traffic, add_utilization, add_virial, add_work, add_cost, add_wall_seconds})
      add(list);
    return list.fields;
  }();
  return fields;
}

std::string field_reference() {
  constexpr std::array kCommands{"both", "`run`", "`forces`", "`solvate`", "`step.whole`"};
  std::string text = "| Field | Unit | From | Meaning |\n|---|---|---|---|\n";
  for (const ResultField& field : result_fields())
    text += fmt::format("| `{}` | {} | {} | {} |\n", field.name, field.unit,
                        kCommands[static_cast<std::size_t>(field.of)], field.meaning);
  return text;
}

}  // namespace farsim
