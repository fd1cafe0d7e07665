#include "node/send_buffer.hpp"

#include <limits>

#include "core/errors.hpp"

namespace farsim {

void SendBufferPool::load(const Program& program) {
  first_tags_.clear();
  std::size_t tags = 0;
  for (const NodeProgram& node : program.nodes) {
    first_tags_.push_back(static_cast<std::uint32_t>(tags));
    tags += node.messages.size();
  }
  if (tags > std::numeric_limits<std::uint32_t>::max())
    throw InfeasibleError("the program has more than 2^32 messages: use a smaller machine.torus");
  addresses_.resize(tags);
}

void SendBufferPool::reset() {
  send_buffers_.clear();
  free_.clear();
}

std::uint32_t SendBufferPool::acquire() {
  if (free_.empty()) {
    send_buffers_.emplace_back();
    return static_cast<std::uint32_t>(send_buffers_.size() - 1);
  }
  const std::uint32_t send_buffer = free_.back();
  free_.pop_back();
  return send_buffer;
}

void SendBufferPool::throw_stray() {
  throw CheckError("a message passed its target of packets: one was doubled or misrouted");
}

}  // namespace farsim
