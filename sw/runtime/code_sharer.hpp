#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "program/program.hpp"

namespace farsim {

/// Collects the nodes' tasks, and makes their codes. It keeps equal tasks once, and so equal codes too.
class CodeSharer {
 public:
  explicit CodeSharer(int nodes) : sequences_(nodes) {}

  /// Appends a task with its messages to a node's code.
  void add(NodeId node, Task task, std::span<const RelativeMessage> messages);

  /// Takes the node's complete targets.
  std::shared_ptr<const NodeCode> code_of(NodeId node, std::span<const std::uint32_t> targets);

 private:
  using Index = std::uint32_t;

  std::span<const RelativeMessage> messages_of(const Task& task) const {
    return std::span(all_.messages).subspan(task.first_message, task.messages);
  }

  std::vector<Index> senders_of(std::span<const Index> sequence, std::span<const std::uint32_t> targets) const;
  NodeCode assemble(std::span<const Index> sequence, std::span<const Index> senders) const;

  NodeCode all_;                                    ///< The distinct tasks of all nodes.
  std::unordered_map<std::size_t, Index> by_hash_;  ///< Into those.
  std::vector<std::vector<Index>> sequences_;       ///< By node.
  std::map<std::pair<std::vector<Index>, std::vector<Index>>, std::shared_ptr<const NodeCode>> codes_;
};

}  // namespace farsim
