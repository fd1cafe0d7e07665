#include "runtime/step_schedule.hpp"

#include <fmt/core.h>

#include <cmath>

#include "runtime/program_builder.hpp"

namespace farsim {
namespace {

/// In Å/fs, for water at 300 K: the speed that an atom hardly ever passes, and the mean flow through a plane, one way.
constexpr double kFastest = 0.02;
constexpr double kFlow = 0.0015;

/// The counters of one step. Each task waits for a run of them, so their order matters.
struct StepCounters {
  CounterId start;  ///< The step before has ended. Then come the positions, by their legs.

  CounterId positions(int legs) const { return start + legs; }
  /// The node's own pairs and terms. Then come the forces that return, the farthest first.
  CounterId computed() const { return positions(kMostLegs) + 1; }
  CounterId forces(int legs_ahead) const { return computed() + kMostLegs - legs_ahead; }
  CounterId neighbours() const { return forces(0) + 1; }
};

CounterRange through(CounterId first, CounterId last) { return {first, last + 1 - first}; }

class StepCompiler {
 public:
  StepCompiler(const Program& far, const Imports& imports, const StepConfig& step, const Vec3& home_box)
      : far_(far), imports_(imports), step_(step), home_box_(home_box), builder_(far, imports.lists) {
    using Holds = Buffer::Holds;
    // An atom that migrates takes its position, its velocity, and its place in the topology.
    constexpr int kMigrantBits = 384, kStateWords = 8;
    const NearFrame& frame = *imports.lists->frame;
    const auto held = [](const NodeAtoms& own) { return own.held.size(); };
    const auto none = [](const NodeAtoms&) { return std::size_t{0}; };
    positions_ = add_buffer("positions", frame.position_record_bits(), Holds::positions, held);
    forces_ = add_buffer("near forces", frame.force_record_bits(), Holds::forces, held);
    shared_ = add_buffer("forces of constrained atoms", frame.force_record_bits(), Holds::counts, none);
    migrants_ = add_buffer("migrants", kMigrantBits, Holds::counts, none);
    add_buffer("velocities, exclusions and lists", 16, Holds::counts, [](const NodeAtoms& own) {
      return kStateWords * own.home.size() + own.sent.size() + own.images.size();
    });
  }

  std::shared_ptr<const Program> run() {
    CounterId start = builder_.add_counter("start");
    for (int period = 0; period < step_.periods; ++period) {
      for (int step = 1; step <= step_.far_every; ++step) {
        prefix_ = step_.far_every == 1 ? "" : fmt::format("step {}: ", step);
        start = add_step(start, step == step_.far_every);
      }
      if (period == 0) builder_.end_loop();
    }
    return builder_.finish();
  }

 private:
  BufferId add_buffer(const char* name, int bits, Buffer::Holds holds,
                      const std::function<std::size_t(const NodeAtoms&)>& words) {
    Distribution rows;
    Int3 size{1, 1, 1};
    for (const NodeAtoms& own : imports_.lists->nodes) {
      rows.push_back({{}, {static_cast<int>(words(own)), 1, 1}});
      size[0] = std::max(size[0], rows.back().size[0]);
    }
    return builder_.add_buffer({name, size, bits, holds}, rows);
  }

  /// `start` must be the latest counter. Returns the one that the step's end fills.
  CounterId add_step(CounterId start, bool has_far_part) {
    for (int legs = 1; legs <= kMostLegs; ++legs)
      builder_.add_counter(fmt::format("{}positions, leg {}", prefix_, legs));
    builder_.add_counter(prefix_ + "pairs and terms");
    for (int legs = kMostLegs; legs > 0; --legs) builder_.add_counter(fmt::format("{}forces, leg {}", prefix_, legs));
    builder_.add_counter(prefix_ + "constraints and migration");
    const StepCounters counters{start};

    add_positions(counters);
    add_migration(counters);
    add_pairs(counters);
    add_bonded(counters);
    if (has_far_part) builder_.add_call(far_, prefix_, step_.overlap ? start : counters.computed(), counters.forces(0));
    add_forces(counters);
    const CounterId end = builder_.add_counter(prefix_ + "integration");
    add_integration(counters, end);
    return end;
  }

  void add_stage(const std::string& name, Phase phase, const std::function<void(NodeId)>& add_tasks) {
    builder_.begin_stage({prefix_ + name, phase});
    for (NodeId node = 0; node < builder_.torus().nodes(); ++node) add_tasks(node);
  }

  void add_messages(NodeId node, const std::vector<AtomMessage>& messages, CounterRange waits, BufferId buffer,
                    CounterId counter) {
    if (!messages.empty()) builder_.add_task(node, ForwardOp{}, waits);
    for (const AtomMessage& message : messages) {
      builder_.add_message({.part = {{}, {message.atoms, 1, 1}},
                            .route = message.route,
                            .from = buffer,
                            .to = buffer,
                            .counter = counter,
                            .mode = buffer == positions_ ? WriteMode::overwrite : WriteMode::accumulate,
                            .list = message.first});
    }
  }

  void add_positions(const StepCounters& counters) {
    for (int legs = 0; legs < kMostLegs; ++legs) {
      add_stage(fmt::format("positions, leg {}", legs + 1), Phase::positions, [&](NodeId node) {
        add_messages(node, imports_.messages[node].positions[legs], {counters.positions(legs)}, positions_,
                     counters.positions(legs + 1));
      });
    }
  }

  /// Each step sends its share of the migrants, and at least one.
  void add_migration(const StepCounters& counters) {
    add_stage("migration", Phase::integrate, [&](NodeId node) {
      const auto atoms = static_cast<double>(imports_.lists->nodes[node].home.size());
      std::vector<AtomMessage> messages;
      for (int axis : kAxes) {
        if (builder_.torus().size()[axis] == 1) continue;
        const auto migrants =
            static_cast<int>(std::clamp(std::round(atoms * kFlow * step_.fs / home_box_[axis]), 1.0, atoms + 1));
        for (const int way : {1, -1})
          messages.push_back({Route::to(builder_.torus().neighbour(node, axis, way)), 0, migrants});
      }
      add_messages(node, messages, {counters.start}, migrants_, counters.neighbours());
    });
  }

  void add_pairs(const StepCounters& counters) {
    for (int legs = 0; legs <= kMostLegs; ++legs) {
      add_stage(legs == 0 ? "pairs at home" : fmt::format("pairs, after leg {}", legs), Phase::pairs, [&](NodeId node) {
        // Every node has the first, so that its step cannot end before it has begun.
        if (legs > 0 && imports_.lists->nodes[node].tiles[legs].empty()) return;
        const CounterRange waits = through(counters.start, counters.positions(step_.overlap ? legs : kMostLegs));
        builder_.add_task(node, PairOp{legs}, waits).signals = counters.computed();
      });
    }
  }

  void add_bonded(const StepCounters& counters) {
    add_stage("bonded terms", Phase::bonded, [&](NodeId node) {
      if (const CoreOp& terms = imports_.work[node].bonded; terms.items > 0)
        builder_.add_task(node, terms, through(counters.start, counters.positions(kMostLegs))).signals =
            counters.computed();
    });
  }

  void add_forces(const StepCounters& counters) {
    for (int legs = kMostLegs - 1; legs >= 0; --legs) {
      add_stage(fmt::format("forces, leg {}", legs + 1), Phase::forces, [&](NodeId node) {
        add_messages(node, imports_.messages[node].forces[legs], through(counters.start, counters.forces(legs + 1)),
                     forces_, counters.forces(legs));
      });
    }
  }

  void add_integration(const StepCounters& counters, CounterId end) {
    add_stage("forces for constraints", Phase::integrate, [&](NodeId node) {
      std::vector<AtomMessage> messages;
      for (const auto& [other, atoms] : imports_.work[node].shared_forces)
        messages.push_back({Route::to(other), 0, atoms});
      add_messages(node, messages, through(counters.computed(), counters.forces(0)), shared_, counters.neighbours());
    });
    // A migration takes one more pass over the atoms, and is due before the fastest could cross the margin.
    const double steps_between = std::max(1.0, std::floor(step_.margin / (kFastest * step_.fs)));
    add_stage("integrate", Phase::integrate, [&](NodeId node) {
      CoreOp work = imports_.work[node].integration;
      work.atoms += static_cast<std::int32_t>(std::round(work.atoms / steps_between));
      builder_.add_task(node, work, through(counters.computed(), counters.neighbours())).signals = end;
    });
  }

  const Program& far_;
  const Imports& imports_;
  StepConfig step_;
  Vec3 home_box_;
  ProgramBuilder builder_;
  BufferId positions_, forces_, shared_, migrants_;
  std::string prefix_;
};

}  // namespace

std::shared_ptr<const Program> compile_steps(const Program& far, const Imports& imports, const StepConfig& step,
                                             const Vec3& home_box) {
  return StepCompiler(far, imports, step, home_box).run();
}

RunRecord last_period(RunRecord record, const StepConfig& step) {
  const int periods = step.periods;
  const auto earlier = static_cast<StageId>(record.stages.size() / periods * (periods - 1));
  const Time start = record.stages[earlier - 1].end;
  const auto shifted = [&](Time time) { return std::max(time, start) - start; };
  record.total -= start;
  record.steps = step.far_every;
  record.counter_done.clear();
  record.stages.erase(record.stages.begin(), record.stages.begin() + earlier);
  for (StageRecord& own : record.stages) {
    if (own.start <= own.end) own = {own.stage, shifted(own.start), shifted(own.end), {}, own.multiplies};
  }
  std::erase_if(record.critical_path, [&](const PathStep& part) { return part.end <= start; });
  for (PathStep& part : record.critical_path) {
    part.start = shifted(part.start);
    part.end = shifted(part.end);
    part.stage = static_cast<StageId>(part.stage - earlier);
    record.stages[part.stage].critical += part.end - part.start;
  }

  // Every period does the same work.
  const auto divide = [periods](auto&... sums) { ((sums /= periods), ...); };
  EndpointCounts& ends = record.endpoints;
  divide(record.depth.rounds, record.depth.hops, record.packet_hops, record.bytes, record.busiest_link_time);
  divide(ends.packets_sent, ends.packets_received, ends.bits_sent, ends.bits_received, ends.bits_summed);
  for (UnitUse& use : record.units) {
    divide(use.busy, use.busiest, use.tasks, use.port_turns);
    std::apply(divide, use.events);
  }
  return record;
}

}  // namespace farsim
