#pragma once

#include <array>
#include <vector>

#include "program/device.hpp"

namespace farsim {

/// Adds up how long each link and each unit of every node is busy in a run.
class LoadMeter : public RunObserver {
 public:
  /// A run has one observer, so this one passes on what `next` watches.
  explicit LoadMeter(const Torus& torus, RunObserver* next = nullptr);

  bool watches(NodeId /*node*/) const override { return true; }
  void task_ran(NodeId node, std::size_t unit, const std::string& stage, Time start, Time finish) override;
  void link_busy(NodeId node, int axis, bool up, const std::string& stage, Time start, Time end) override;

  /// By the node that the link leaves.
  const std::vector<Time>& link_times(int axis, bool up) const { return links_[axis][up ? 0 : 1]; }
  /// By node: the time in which the unit has a task under way. Tasks that overlap in its pipeline count once.
  std::vector<Time> unit_times(std::size_t unit) const;

 private:
  using Spans = std::vector<std::pair<Time, Time>>;

  RunObserver* next_;
  std::array<std::array<std::vector<Time>, 2>, 3> links_;
  std::vector<std::vector<Spans>> tasks_;  ///< By unit, then by node.
};

}  // namespace farsim
