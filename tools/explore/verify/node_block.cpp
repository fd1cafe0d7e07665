// A trial runs a program on a machine of models, and again with one of its nodes in RTL. A vector is a word that the
// RTL node holds at the end.

#include "verify/node_block.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "cosim/whole_nodes.hpp"
#include "cost/node_parts.hpp"
#include "evaluation/session.hpp"
#include "golden/convert.hpp"
#include "io/load_system.hpp"
#include "verify/small_run.hpp"

namespace farsim {
namespace {

void expect_node(Testbench& bench, const Program& program, const Machine& rtl, const Machine& model, NodeId node) {
  const std::string name = program.torus.name_of(node);
  for (std::size_t id = 0; id < program.buffers.size(); ++id) {
    const WordArray& words = rtl.buffer(node, static_cast<BufferId>(id)).words();
    const WordArray& golden = model.buffer(node, static_cast<BufferId>(id)).words();
    for (std::size_t i = 0; i < golden.size(); ++i) {
      bench.expect(words[i], golden[i],
                   [&] { return fmt::format("word {} of {} in node {}", i, program.buffers[id].name, name); });
    }
  }
  for (std::size_t i = 0; i < model.results(node).size(); ++i) {
    const AtomResult& result = rtl.results(node)[i];
    const AtomResult& golden = model.results(node)[i];
    const auto describe = [&] { return fmt::format("the force or the energy of atom {} in node {}", i, name); };
    for (const int axis : kAxes) bench.expect(result.force[axis], golden.force[axis], describe);
    bench.expect(result.energy, golden.energy, describe);
  }
}

/// Returns the run's cycles.
CyclePair check_program(Testbench& bench, const std::shared_ptr<const Program>& program, const RunRequest& request) {
  Config config = bench.config;
  config.machine.torus = program->torus.size();
  const std::array<NodeId, 1> chosen{bench.random.between(0, program->torus.nodes() - 1)};
  WholeNodes whole(config, [&](const Design&) -> Circuit& { return bench.circuit; });
  Machine model(config.machine);
  Machine mixed(config.machine);
  mixed.replace_nodes(chosen, whole);
  const auto cycles_on = [&](Machine& machine) {
    machine.load(program);
    return Clock(config.machine.clock_ghz).cycles_in(machine.run(request).total);
  };
  const CyclePair cycles{cycles_on(mixed), cycles_on(model)};
  for (NodeId node = 0; node < program->torus.nodes(); ++node) expect_node(bench, *program, mixed, model, node);
  for (const Box& box : program->nodes[chosen[0]].boxes) bench.count_vectors(box.points());
  return cycles;
}

CyclePair check_water(Testbench& bench, Solver solver, const Int3& torus) {
  const Config wanted = small_run_like(bench.config, solver, torus, bench.random.between(40, 70));
  const System system = load_system(wanted.system);
  const Config config = resolve_for_machine(wanted, system);
  const Plan plan = plan_for(config, system);
  const std::vector<Atom> atoms = quantize_atoms(plan, system.positions, system.charges);
  MachineSession session(config.machine, plan, config.method.layout, atoms);
  RunRequest request;
  request.atoms = session.run(atoms).placement.atoms_by_node();
  return check_program(bench, session.schedule().program, request);
}

class NodeBlock final : public Block {
 public:
  const BlockKind& kind() const override { return node_block_kind(); }

  Design design(const Config& config) const override {
    Design design = Block::design(config);
    design.has_coverage = false;
    return design;
  }

  std::vector<std::string> few_lanes() const override {
    return {"machine.spread.pipelines=4",      "machine.spread.row_points=4",       "machine.spread.units=1",
            "machine.interpolate.pipelines=4", "machine.interpolate.row_points=4",  "machine.interpolate.units=1",
            "machine.fft.multipliers=4",       "machine.convolution.multipliers=8", "machine.memory_banks=4"};
  }

  /// A node that has only itself to send to, and one that many packets pass.
  void check_corners(Testbench& bench) const override {
    for (const Solver solver : {Solver::convolution, Solver::fft}) {
      for (const Int3& torus : {Int3{1, 1, 1}, Int3{5, 1, 4}}) check_water(bench, solver, torus);
    }
  }

  void check_random(Testbench& bench) const override {
    Random& random = bench.random;
    const Solver solver = random.between(0, 1) == 0 ? Solver::convolution : Solver::fft;
    check_water(bench, solver, {random.between(1, 3), random.between(1, 3), random.between(1, 3)});
  }

  void check_recorded(Testbench& bench, const Recording& recording) const override {
    const Program& program = *recording.program;
    // An image's addresses depend on the size of the copies.
    if (ProgramMap(program, bench.config.machine).copy_bits != design(bench.config).parameters.at("CopyBits")) return;
    RunRequest request;
    request.atoms.resize(program.nodes.size());
    for (const RecordedTask& task : recording.tasks)
      request.atoms[task.memory.program - program.nodes.data()].assign(task.memory.atoms.begin(),
                                                                       task.memory.atoms.end());
    check_program(bench, recording.program, request);
  }

  void check_timing(Testbench& bench) const override {
    constexpr int kPercent = 5;
    for (const Solver solver : {Solver::convolution, Solver::fft}) {
      bench.expect_cycles(check_water(bench, solver, {1, 1, 1}), "a run by " + name_of(solver),
                          "compare the stages' times with and without `farsim run --rtl node`", kPercent);
    }
  }

  /// Its memories must hold a run's program, so RtlNodes builds it when that is known.
  void install(const Config&, const CircuitMaker&, RtlParts&) const override {}

  std::vector<Fault> faults() const override {
    return {{"arriving words are never added", "receiver.sv", "{effect_q[16], count,", "{1'b0, count,"},
            {"a packet's number is cut short", "receiver.sv", "packet[48+:16]", "packet[48+:2]"}};
  }
};

}  // namespace

const Block& node_block() {
  static const NodeBlock block;
  return block;
}

}  // namespace farsim
