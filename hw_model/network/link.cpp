#include "network/link.hpp"

#include "core/random.hpp"

namespace farsim {

Link::Link(const LinkId& id, Mailbox& far_end, const LinkConfig& config, bool crosses_dateline, Stepper& stepper)
    : far_end_(far_end),
      stepper_(stepper),
      byte_time_(farsim::byte_time(config, id.axis)),
      hop_time_(hop_time(config, id.axis)),
      crosses_dateline_(crosses_dateline),
      background_(config.background_load, config.largest_packet_bytes() * byte_time_,
                  Random(id.node * kPorts + port_along(id.axis, id.up)).uniform()),
      id_(id) {}

void Link::reset(Time start) {
  free_time_ = start;
  packets_sent_ = 0;
  bytes_sent_ = 0;
  background_.reset(start);
}

}  // namespace farsim
