#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/progress.hpp"
#include "program/program.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// Receives the tasks and packets of the nodes that it watches, as a run goes. Times count from the run's start.
class RunObserver {
 public:
  virtual ~RunObserver() = default;
  virtual bool watches(NodeId node) const = 0;
  /// A pipelined unit may start its next task before `finish`.
  virtual void task_ran(NodeId node, std::size_t unit, const std::string& stage, Time start, Time finish) = 0;
  /// Reports that a packet of this stage occupies a link that leaves the node.
  virtual void link_busy(NodeId node, int axis, bool up, const std::string& stage, Time start, Time end) = 0;
};

/// Damage to one packet on its way in, to show that the checks notice.
struct PacketFault {
  enum Kind { corrupt, drop } kind = corrupt;
  NodeId node = 0;
  std::int64_t packet = 0;  ///< The packet's number among those that the node receives.
};

struct RunRequest {
  /// By node, then mesh by mesh, then by the anchor's z. Empty for a program without atoms.
  std::vector<std::vector<Atom>> atoms;
  /// A whole grid, from which the host fills each node's box of `preload_buffer`.
  const Subgrid* preload = nullptr;
  BufferId preload_buffer = 0;
  bool timing_only = false;  ///< No payloads and no arithmetic, and the same times.
  RunObserver* observer = nullptr;
  std::optional<PacketFault> fault;
  Progress progress;
};

/// The machine as the host sees it. It is built once, then loaded and run any number of times.
class Device {
 public:
  virtual ~Device() = default;

  virtual void load(std::shared_ptr<const Program> program) = 0;
  /// Throws InfeasibleError if program and atoms exceed a node's memory, and CheckError if the run stalls.
  virtual RunRecord run(const RunRequest& request) = 0;

  // These read what the last run with data left in a node. The results are valid until the next run.
  virtual const Subgrid& buffer(NodeId node, BufferId buffer) const = 0;
  virtual std::span<const AtomResult> results(NodeId node) const = 0;
  /// As NodeAtoms::held.
  virtual std::span<const Record> records(NodeId node, Buffer::Holds kind) const = 0;
};

}  // namespace farsim
