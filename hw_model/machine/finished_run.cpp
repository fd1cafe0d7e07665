#include "machine/finished_run.hpp"

#include <fmt/core.h>

#include <limits>

#include "core/errors.hpp"

namespace farsim {

void require_all_done(const FinishedRun& run) {
  const auto is_done = [](const NodeState* node) {
    return std::ranges::count(node->tasks, Time::max(), &TaskState::finish) == 0;
  };
  const auto undone = std::ranges::find_if_not(run.nodes, is_done);
  if (undone == run.nodes.end()) return;
  int earliest = std::numeric_limits<int>::max();
  std::string description = fmt::format("node {} does not finish", run.program.torus.name_of((*undone)->id));
  for (NodeId id = 0; id < std::ssize(run.nodes); ++id) {
    const NodeProgram& own = run.program.nodes[id];
    for (const Task& task : own.tasks()) {
      for (CounterId counter = task.waits.first; counter < task.waits.first + task.waits.count; ++counter) {
        const std::uint32_t missing = run.nodes[id]->counters[counter].missing;
        if (missing == 0 || task.stage >= earliest) continue;
        earliest = task.stage;
        description =
            fmt::format(R"(in node {}, task "{}" still waits on counter "{}", which has {} of {})",
                        run.program.torus.name_of(id), run.program.stages[task.stage].name,
                        run.program.counter_names[counter], own.targets[counter] - missing, own.targets[counter]);
      }
    }
  }
  throw CheckError("the simulation stopped with work left: " + description);
}

RunRecord summarize(const FinishedRun& run, const Traffic& traffic) {
  RunRecord record;
  record.counter_done.resize(run.program.counter_names.size());
  record.units.resize(unit_kinds().size());
  for (const NodeState* node : run.nodes) {
    for (CounterId id = 0; id < std::ssize(record.counter_done); ++id) {
      record.counter_done[id] = std::max(record.counter_done[id], node->counters[id].time - run.start);
    }
    for (const TaskState& task : node->tasks) {
      record.total = std::max(record.total, task.finish - run.start);
      record.depth.extend_to(task.depth);
    }
    for (std::size_t unit = 0; unit < record.units.size(); ++unit)
      record.units[unit].add({.busy = node->units[unit].busy});
    record.stored_bits = std::max(record.stored_bits, node->stored_bits);
  }
  for (const Stage& stage : run.program.stages) record.stages.push_back({stage});
  for (const NodeCommons& slab : run.slabs) {
    for (std::size_t unit = 0; unit < record.units.size(); ++unit) record.units[unit].add(slab.uses[unit]);
    for (std::size_t id = 0; id < record.stages.size(); ++id) {
      record.stages[id].include(slab.stages[id].start, slab.stages[id].end);
      record.stages[id].multiplies += slab.stages[id].multiplies;
    }
    record.endpoints += slab.endpoints;
  }
  record.critical_path = critical_path(run);
  for (const PathStep& step : record.critical_path) record.stages[step.stage].critical += step.end - step.start;
  record.packet_hops = traffic.packet_hops;
  record.bytes = traffic.bytes;
  record.busiest_link_time = traffic.busiest_link_time;
  if (traffic.packet_hops > 0) {
    const LinkId& link = traffic.busiest_link;
    record.busiest_link =
        fmt::format("{} {}{}", run.program.torus.name_of(link.node), link.up ? '+' : '-', kAxisNames[link.axis]);
  }
  return record;
}

}  // namespace farsim
