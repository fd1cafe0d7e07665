#pragma once

#include <array>
#include <string>
#include <vector>

#include "program/events.hpp"
#include "program/stage.hpp"
#include "program/time.hpp"
#include "program/torus.hpp"

namespace farsim {

/// The most exchanges, and the most links, on any dependency chain of the grid phase up to some point.
struct ChainDepth {
  int rounds = 0;
  int hops = 0;

  void extend_to(const ChainDepth& other) {
    rounds = std::max(rounds, other.rounds);
    hops = std::max(hops, other.hops);
  }
};

enum class DelayCause : std::uint8_t { hop_latency, serialization, queueing, endpoint, arithmetic };
inline constexpr std::array<const char*, 5> kDelayCauseNames{"hop_latency", "serialization", "queueing", "endpoint",
                                                             "arithmetic"};

/// What held up a packet or a task that was queueing.
enum class QueueCause : std::uint8_t { links, credits, memory, units };
inline constexpr std::array<const char*, 4> kQueueCauseNames{"links", "credits", "memory", "units"};

/// A stretch of the critical path. The stretches follow each other without a gap, from 0 to the total.
struct PathStep {
  Time start;
  Time end;
  DelayCause cause;
  NodeId node;  ///< The node that ran the task, or sent the message.
  StageId stage;
  QueueCause queue_cause{};  ///< If the cause is queueing.
};

/// The use of one kind of unit, over all nodes.
struct UnitUse {
  Time busy{};
  Time busiest{};  ///< The busy time of the busiest node.
  std::int64_t tasks = 0;
  std::int64_t most_lanes = 0;  ///< That any task kept at work.
  std::int64_t port_turns = 0;  ///< At the main memory, reads and writes.
  EventCounts events{};

  void add(const UnitUse& other) {
    busy += other.busy;
    busiest = std::max(busiest, other.busy);
    tasks += other.tasks;
    most_lanes = std::max(most_lanes, other.most_lanes);
    port_turns += other.port_turns;
    for (std::size_t kind = 0; kind < events.size(); ++kind) events[kind] += other.events[kind];
  }
};

/// The time and work of one stage, over all nodes.
struct StageRecord {
  Stage stage;
  Time start = Time::max();  ///< When its first task or message starts.
  Time end{};                ///< When its last task ends, or its last packet arrives.
  Time critical{};           ///< Its share of the critical path.
  std::int64_t multiplies = 0;

  void include(Time from, Time to) {
    start = std::min(start, from);
    end = std::max(end, to);
  }
};

/// What a run took. Times count from its start.
struct RunRecord {
  Time total{};
  std::vector<Time> counter_done;  ///< By CounterId: when the last node met its target.
  ChainDepth depth;
  std::vector<StageRecord> stages;  ///< By StageId.
  std::vector<UnitUse> units;       ///< In the order of unit_kinds().
  std::int64_t memory_bits = 0;     ///< The most memory that any node needs.
  std::int64_t stored_bits = 0;     ///< The most that any has besides, in copies of buffers and in its program.
  std::int64_t packet_hops = 0;
  std::int64_t bytes = 0;
  EndpointCounts endpoints;
  int steps = 1;  ///< The time steps that all of these counts cover, in a run of whole steps.
  std::string busiest_link;
  Time busiest_link_time{};
  std::vector<PathStep> critical_path;

  std::int64_t multiplies_in(Phase phase) const {
    std::int64_t multiplies = 0;
    for (const StageRecord& own : stages) multiplies += own.stage.phase == phase ? own.multiplies : 0;
    return multiplies;
  }

  double share_of_total(Time time) const { return total == Time{} ? 0 : to_ns(time) / to_ns(total); }

  /// The critical path by DelayCause.
  std::array<Time, kDelayCauseNames.size()> time_by_cause() const {
    std::array<Time, kDelayCauseNames.size()> times{};
    for (const PathStep& step : critical_path) times[static_cast<std::size_t>(step.cause)] += step.end - step.start;
    return times;
  }

  /// Its queueing by QueueCause.
  std::array<Time, kQueueCauseNames.size()> queueing_by_cause() const {
    std::array<Time, kQueueCauseNames.size()> times{};
    for (const PathStep& step : critical_path) {
      if (step.cause == DelayCause::queueing)
        times[static_cast<std::size_t>(step.queue_cause)] += step.end - step.start;
    }
    return times;
  }
};

}  // namespace farsim
