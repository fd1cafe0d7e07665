#include "evaluation/whole_step.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "core/fnv_hash.hpp"
#include "core/host_memory.hpp"
#include "evaluation/evaluate.hpp"
#include "evaluation/stopwatch.hpp"
#include "methods/methods.hpp"
#include "runtime/pair_regions.hpp"
#include "runtime/step_schedule.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/pair/pair.hpp"
#include "units/spread/spread.hpp"
#include "units/units.hpp"

namespace farsim {
namespace {

double reach_of(const Config& config) { return config.method.cutoff + 2 * config.step.margin; }

Vec3 home_box_of(const Config& config, const Cell& cell) {
  Vec3 box = cell.lengths();
  for (int axis : kAxes) box[axis] /= config.machine.torus[axis];
  return box;
}

/// Passes on what happens from `start` on, and counts time from there.
class LateObserver : public RunObserver {
 public:
  LateObserver(RunObserver& next, Time start) : next_(next), start_(start) {}

  bool watches(NodeId node) const override { return next_.watches(node); }
  void task_ran(NodeId node, std::size_t unit, const std::string& stage, Time start, Time finish) override {
    if (finish > start_) next_.task_ran(node, unit, stage, std::max(start, start_) - start_, finish - start_);
  }
  void link_busy(NodeId node, int axis, bool up, const std::string& stage, Time start, Time end) override {
    if (end > start_) next_.link_busy(node, axis, up, stage, std::max(start, start_) - start_, end - start_);
  }

 private:
  RunObserver& next_;
  Time start_;
};

}  // namespace

void resolve_whole_step(Config& config, const System& system) {
  if (system.power != 1) throw InfeasibleError("step.whole computes Coulomb's law: it cannot take method.power = 6");
  if (system.surroundings) throw InfeasibleError("step.whole has no dipole term: leave system.surroundings unset");
  OwnSettings& units = config.machine.units;
  const PairConfig& pair = units.of<PairConfig>();
  if (!pair.spreads) return;
  const auto limit = [&](PipelineConfig& unit) {
    unit.units = std::min(unit.units, pair.pipelines);
    unit.pipelines = std::min(unit.pipelines, pair.pipelines / unit.units);
  };
  limit(units.of<SpreadUnitConfig>());
  limit(units.of<InterpolationUnitConfig>());
}

void require_room_for_imports(const Config& config, std::int64_t atoms, const Cell& cell) {
  // For this computer: an image with its place in the lists, and its records.
  constexpr double kHostBytes = 128, kMostBoxes = 10'000;
  const Vec3 box = home_box_of(config, cell);
  const auto all = static_cast<double>(atoms);
  const auto nodes = static_cast<double>(product(config.machine.torus));
  const double images = held_atoms(config.step.import, box, reach_of(config), all / cell.volume());
  if (reach_of(config) > kMostBoxes * std::ranges::min(box.values))
    throw InfeasibleError("method.cutoff spans more than 10,000 home boxes");

  // On a short ring, a node holds one record for several images. This leaves out the imports along such a ring.
  double held = images;
  for (int axis : kAxes) {
    if (box[axis] + 2 * reach_of(config) > cell.lengths()[axis]) held = all / nodes;
  }
  const int record_bits = 8 * config.precision.pair_bits;
  const PrecisionConfig& widths = config.precision;
  const int own_bits = widths.charge_bits + 3 * widths.position_bits + 4 * widths.force_bits + 128;
  const double bytes = (held * record_bits + all / nodes * own_bits) / 8;
  // A smaller run is quick to compile, and the compiled program's refusal names a memory size that works.
  constexpr double kQuickToCompile = 250'000;
  if (bytes > 1024.0 * config.machine.memory_kib && images * nodes > kQuickToCompile) {
    throw InfeasibleError(fmt::format(
        "a node needs at least {:.0f} bytes of memory for its {:.0f} atoms, imported ones included, and has "
        "{} (machine.memory_kib): use more nodes or memory, or a shorter method.cutoff",
        bytes, held, std::int64_t{1024} * config.machine.memory_kib));
  }
  require_memory(static_cast<std::int64_t>(std::min(kHostBytes * images * nodes, 1e18)), "the imports of step.whole");
}

NearPlan near_plan_for(const Config& config, const System& system) {
  return make_near_plan(method_of(config.method).splitting(config.method), system, config.precision);
}

void judge_near_part(const GoldenNearPart& golden, Result& result) {
  result.bits->overflows += golden.overflows;
  if (golden.overflows == 0) return;
  result.verdict.fail(
      Status::overflow,
      fmt::format("the near force on atom {} does not fit its word: another atom is far too close to it",
                  golden.first_overflow + 1));
}

WholeSteps::WholeSteps(const Config& config, const System& system)
    : step_(config.step),
      torus_(config.machine.torus),
      home_box_(home_box_of(config, *system.cell)),
      plan_(near_plan_for(config, system)),
      imports_(plan_imports(system, quantize_frame(plan_, system), torus_, step_.import,
                            std::llround(reach_of(config) / plan_.length_lsb) + 1)) {}

MachineResults WholeSteps::time(MachineSession& session, const Plan& plan, const MachineConfig& machine,
                                std::span<const Atom> atoms, const MachineOptions& options) const {
  session.load_steps(compile_steps(*session.schedule().program, imports_, step_, home_box_));
  MachineOptions timing;
  timing.timing_only = true;
  timing.progress = options.progress;
  MachineResults results = machine_results(session, session.run(atoms, timing), plan, machine);
  const Time all_periods = results.record.total;
  const RunRecord& record = results.record = last_period(std::move(results.record), step_);
  if (options.observer) {
    // Only now is it known where that period starts.
    LateObserver observer(*options.observer, all_periods - record.total);
    timing.observer = &observer;
    session.run(atoms, timing);
  }

  results.phases = {};
  for (const StageRecord& own : record.stages)
    results.phases[static_cast<std::size_t>(own.stage.phase)] += own.critical;
  const EventCounts& events = record.units[unit_for(PairOp{}).value()].events;
  const auto mean = [&](std::int64_t atoms) { return static_cast<double>(atoms) / torus_.nodes(); };
  results.step = {events[kCandidateEvent] / record.steps, events[kPairEvent] / record.steps,
                  mean(imports_.imported_atoms), mean(imports_.stored_images), mean(imports_.streamed_images)};
  return results;
}

void WholeSteps::load_one_step(MachineSession& session) const {
  StepConfig one = step_;
  one.periods = one.far_every = 1;
  session.load_steps(compile_steps(*session.schedule().program, imports_, one, home_box_));
}

EnergyAndForces WholeSteps::check_near_part(const Device& device, Result& result) const {
  const Stopwatch stopwatch;
  const NearFrame& frame = *imports_.lists->frame;
  const GoldenNearPart golden = run_golden(plan_, frame);
  *result.wall_seconds.golden += stopwatch.seconds();

  BitCheck check;
  std::vector<Record> forces(frame.atoms.size());
  for (NodeId node = 0; node < torus_.nodes(); ++node) {
    const NodeAtoms& own = imports_.lists->nodes[node];
    const std::span<const Record> positions = device.records(node, Buffer::Holds::positions);
    for (std::size_t slot = 0; slot < own.held.size(); ++slot)
      check_record("positions", torus_, node, own.held[slot], positions[slot], frame.atoms[own.held[slot]], check);
    for (const std::int32_t slot : own.home) forces[own.held[slot]] = device.records(node, Buffer::Holds::forces)[slot];
  }
  for (std::int32_t atom = 0; atom < std::ssize(forces); ++atom)
    check_record("near forces", torus_, imports_.homes[atom], atom, forces[atom], golden.forces[atom], check);

  BitResults& bits = *result.bits;
  bits.words_compared += check.words;
  bits.mismatches += check.mismatches;
  bits.digest = digest_with(bits.digest, forces);
  judge_mismatches(check, result.verdict);
  judge_near_part(golden, result);
  return to_physical(plan_, forces);
}

std::string digest_with(const std::string& far_digest, std::span<const Record> near_forces) {
  FnvHash hash;
  hash.add_word(static_cast<Word>(std::stoull(far_digest, nullptr, 16)));
  for (const Record& force : near_forces) {
    for (const Word word : force) hash.add_word(word);
  }
  return fmt::format("{:016x}", hash.value());
}

}  // namespace farsim
