#include "network/link.hpp"

#include "core/random.hpp"

namespace farsim {

Link::Link(const LinkId& id, NodeId receiver, const LinkConfig& config, bool crosses_dateline, Stepper& stepper,
           BlockPool& pool)
    : buffers_{TimedQueue<Packet>(pool), TimedQueue<Packet>(pool)},
      tapped_(pool),
      byte_time_(farsim::byte_time(config, id.axis)),
      hop_time_(hop_time(config, id.axis)),
      stepper_(stepper),
      receiver_(receiver),
      crosses_dateline_(crosses_dateline),
      background_(config.background_load, config.largest_packet_bytes() * byte_time_,
                  Random(id.node * kPorts + port_along(id.axis, id.up)).uniform()),
      credits_{Credits(pool), Credits(pool)},
      slots_(config.buffer_slots()),
      id_(id) {}

void Link::reset(Time start) {
  tapped_.clear();
  for (auto& buffer : buffers_) buffer.clear();
  for (Credits& credits : credits_) credits.reset(slots_);
  free_time_ = start;
  packets_sent_ = 0;
  bytes_sent_ = 0;
  background_.reset(start);
}

}  // namespace farsim
