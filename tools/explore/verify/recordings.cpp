#include "verify/recordings.hpp"

#include "core/embedded_file.hpp"
#include "core/errors.hpp"
#include "evaluation/recorded_run.hpp"
#include "golden/convert.hpp"
#include "machine/machine.hpp"
#include "units/fft/fft.hpp"

namespace farsim {

std::span<const EmbeddedFile> trace_files();

namespace {

/// Stands in front of a unit's model, and keeps what each task found in memory.
class Recorder : public Unit {
 public:
  Recorder(std::unique_ptr<Unit> model, Recording& recording) : model_(std::move(model)), recording_(recording) {}

  UnitCycles execute(const Operation& operation, NodeMemory& memory) override {
    recording_.tasks.push_back({operation, memory});
    recording_.atoms.push_back(std::make_shared<std::vector<Atom>>(memory.atoms.begin(), memory.atoms.end()));
    recording_.tasks.back().memory.atoms = *recording_.atoms.back();
    return model_->execute(operation, memory);
  }

 private:
  std::unique_ptr<Unit> model_;
  Recording& recording_;
};

Recording record(const std::string& name, const Config& wanted, const System& system) {
  const Config config = resolve_for_machine(wanted, system);
  const Plan plan = plan_for(config, system);
  const std::vector<Atom> atoms = quantize_atoms(plan, system.positions, system.charges);
  MachineSession session(config.machine, plan, config.method.layout, atoms);

  Recording recording;
  recording.name = name;
  recording.program = session.schedule().program;
  const NodeId nodes = recording.program->torus.nodes();
  for (NodeId node = 0; node < nodes; ++node) {
    for (const UnitKind* kind : unit_kinds()) {
      if (kind->top_module.empty()) continue;
      session.machine().node(node).replace_unit(
          *kind, std::make_unique<Recorder>(kind->make_model(config.machine), recording));
    }
  }
  session.run(atoms);
  for (NodeId node = 0; node < nodes; ++node)
    recording.final_buffers.push_back(session.machine().node(node).state().memory.buffers);
  return recording;
}

}  // namespace

Recordings record_traces(const Config& config) {
  Recordings recordings;
  for (const EmbeddedFile& file : trace_files()) {
    const std::string name = "traces/" + std::string(file.name);
    RecordedRun run = parse_recorded_run(std::string(file.text), name);
    run.config.precision = config.precision;
    run.config.machine.units.of<FftConfig>().radices = config.machine.units.of<FftConfig>().radices;
    try {
      recordings.made.push_back(record(name, run.config, run.system));
    } catch (const InfeasibleError& refusal) {
      recordings.left_out.push_back(name + ": " + refusal.what());
    }
  }
  return recordings;
}

}  // namespace farsim
