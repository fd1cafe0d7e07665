#pragma once

#include <memory>
#include <vector>

#include "network/network.hpp"
#include "network/simulation.hpp"
#include "node/node.hpp"
#include "program/device.hpp"

namespace farsim {

/// The torus of nodes in SystemC. Each node's sequencer is a process, and the network is one more.
class Machine : public Device, private LinkObserver {
 public:
  explicit Machine(const MachineConfig& config);
  ~Machine() override;

  void load(std::shared_ptr<const Program> program) override;
  RunRecord run(const RunRequest& request) override;
  const Subgrid& buffer(NodeId node, BufferId buffer) const override;
  std::span<const AtomResult> results(NodeId node) const override;

  // For swapping blocks, between runs.
  Node& node(NodeId id) { return *nodes_[id]; }
  Network& network() { return *network_; }

 private:
  class NodeAdapter;

  std::int64_t check_memory(const RunRequest& request) const;
  void link_busy(const LinkId& link, Time start, Time end, std::uint32_t tag) override;

  MachineConfig config_;
  Simulation simulation_;
  std::unique_ptr<Network> network_;
  SendBufferPool send_buffers_;
  std::vector<std::unique_ptr<NodeAdapter>> adapters_;
  std::vector<Node*> nodes_;
  std::shared_ptr<const Program> program_;

  const RunRequest* request_ = nullptr;
  Time run_start_{};
  std::int64_t tasks_ = 0;
  std::int64_t tasks_finished_ = 0;
};

}  // namespace farsim
