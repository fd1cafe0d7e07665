#pragma once

#include <memory>
#include <vector>

#include "network/network.hpp"
#include "network/simulation.hpp"
#include "node/node.hpp"
#include "program/device.hpp"

namespace farsim {

class Machine;

/// Runs some nodes in place of their models and their routers, and keeps their NodeStates.
class MachineStandIn {
 public:
  virtual ~MachineStandIn() = default;
  /// Follows NodeState::begin_run().
  virtual void begin_run(Machine& machine, std::span<const NodeId> nodes) = 0;
  /// Brings the nodes' buffers and results into their NodeStates.
  virtual void end_run() = 0;
};

/// The torus of nodes in SystemC.
class Machine : public Device, private LinkObserver {
 public:
  /// With several threads, it takes no observer, and no block may be swapped.
  explicit Machine(const MachineConfig& config, int threads = 1);
  ~Machine() override;

  void load(std::shared_ptr<const Program> program) override;
  RunRecord run(const RunRequest& request) override;
  const Subgrid& buffer(NodeId node, BufferId buffer) const override;
  std::span<const AtomResult> results(NodeId node) const override;
  std::span<const Record> records(NodeId node, Buffer::Holds kind) const override;

  // For swapping blocks, between runs.
  Node& node(NodeId id) { return nodes_[id]; }
  /// The stand-in must live as long as the machine.
  void replace_nodes(std::span<const NodeId> nodes, MachineStandIn& stand_in) {
    replaced_.assign(nodes.begin(), nodes.end());
    stand_in_ = &stand_in;
  }
  Network& network() { return *network_; }

 private:
  /// Calls visit(commons, its nodes) for each slab, on the threads.
  void for_each_slab(const std::function<void(NodeCommons&, std::span<Node>)>& visit);
  void report_progress() const;
  std::int64_t check_memory(const RunRequest& request);
  void link_busy(const LinkId& link, Time start, Time end, std::uint32_t tag) override;

  MachineConfig config_;
  Simulation simulation_;
  std::unique_ptr<Network> network_;
  MessageTable messages_;
  std::vector<NodeCommons> commons_;  ///< By slab.
  std::vector<Node> nodes_;
  std::vector<const NodeState*> states_;  ///< Of those.
  std::vector<NodeId> replaced_;
  MachineStandIn* stand_in_ = nullptr;
  std::shared_ptr<const Program> program_;

  const RunRequest* request_ = nullptr;
  Time run_start_{};
  std::int64_t tasks_ = 0;
};

}  // namespace farsim
