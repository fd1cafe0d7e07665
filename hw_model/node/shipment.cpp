#include "node/shipment.hpp"

#include <limits>

#include "core/errors.hpp"

namespace farsim {

void ShipmentPool::load(const Program& program) {
  first_tags_.clear();
  std::size_t tags = 0;
  for (const NodeProgram& node : program.nodes) {
    first_tags_.push_back(static_cast<std::uint32_t>(tags));
    tags += node.messages.size();
  }
  if (tags > std::numeric_limits<std::uint32_t>::max())
    throw InfeasibleError("the program has more than 2^32 messages: use a smaller machine.torus");
  parcels_.resize(tags);
}

void ShipmentPool::reset() {
  shipments_.clear();
  free_.clear();
}

std::uint32_t ShipmentPool::acquire() {
  if (free_.empty()) {
    shipments_.emplace_back();
    return static_cast<std::uint32_t>(shipments_.size() - 1);
  }
  const std::uint32_t shipment = free_.back();
  free_.pop_back();
  return shipment;
}

void ShipmentPool::throw_stray() {
  throw CheckError("a message passed its target of packets: one was doubled or misrouted");
}

}  // namespace farsim
