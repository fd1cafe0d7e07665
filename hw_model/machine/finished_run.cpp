#include "machine/finished_run.hpp"

#include <fmt/core.h>

#include <limits>

namespace farsim {

std::string describe_stall(const FinishedRun& run) {
  int earliest = std::numeric_limits<int>::max();
  std::string description;
  for (NodeId id = 0; id < std::ssize(run.nodes); ++id) {
    const NodeProgram& own = run.program.nodes[id];
    for (const Task& task : own.tasks) {
      for (CounterId counter = task.waits.first; counter < task.waits.first + task.waits.count; ++counter) {
        const std::uint32_t missing = run.nodes[id]->counters()[counter].missing;
        if (missing == 0 || task.stage >= earliest) continue;
        earliest = task.stage;
        description =
            fmt::format(R"(in node {}, task "{}" still waits on counter "{}", which has {} of {})",
                        run.program.torus.name_of(id), run.program.stages[task.stage].name,
                        run.program.counter_names[counter], own.targets[counter] - missing, own.targets[counter]);
      }
    }
  }
  return "the simulation stopped with work left: " + description;
}

RunRecord summarize(const FinishedRun& run, const Traffic& traffic) {
  RunRecord record;
  record.counter_done.resize(run.program.counter_names.size());
  record.units.resize(unit_kinds().size());
  for (const Node* node : run.nodes) {
    for (CounterId id = 0; id < std::ssize(record.counter_done); ++id) {
      record.counter_done[id] = std::max(record.counter_done[id], node->counters()[id].time - run.start);
    }
    for (const TaskState& task : node->tasks()) {
      record.total = std::max(record.total, task.finish - run.start);
      record.depth.extend_to(task.depth);
    }
    for (std::size_t unit = 0; unit < record.units.size(); ++unit) {
      const UnitUse& own = node->use_of(unit);
      UnitUse& all = record.units[unit];
      all = {all.busy + own.busy, std::max(all.busiest, own.busy), all.tasks + own.tasks};
    }
  }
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
