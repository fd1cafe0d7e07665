#pragma once

#include <array>
#include <utility>

#include "network/network.hpp"
#include "network/path_chooser.hpp"
#include "network/timed_queue.hpp"

namespace farsim {

/// The sending half of an endpoint: it cuts transfers into packets, and chooses their paths.
///
/// - Timing: packets are ready one endpoint delay after the send, in send order, at most one each `packet_ns`, and
///   no faster than their transfer's interval. A multicast that goes both ways takes `packet_ns` for each way.
/// - Back-pressure: none. Each outgoing link has a queue without bound, so a blocked link holds up no other.
class Injector {
 public:
  Injector(const MachineConfig& machine, NodeId node, BlockPool& pool);

  void reset();
  /// Returns when the first packet is ready.
  Time send(const Transfer& transfer, Time now);

  /// The next packet for a link. Its time is kNever if there is none.
  const Packet& front(int port) const { return queues_[port].front(); }
  void pop(int port) {
    Stream& stream = queues_[port].held_front();
    stream.index += stream.index_step;
    if (stream.index > stream.last_index) return queues_[port].pop();
    stream.time += stream.interval;
    std::swap(stream.path, stream.other_path);
    if (stream.index == stream.last_index) stream.bytes = stream.last_bytes;
  }

 private:
  /// The packets of one transfer that leave by one link, as the next of them and the rule for the rest. They take two
  /// paths in turn, which may be the same.
  struct Stream : Packet {
    Time interval{};
    Path other_path;
    std::uint32_t last_index = 0;
    std::uint16_t last_bytes = 0;
    std::uint16_t index_step = 1;
  };
  /// Which packets of a transfer a stream has, and when they are ready.
  struct Share {
    Time time;
    Time interval;
    std::uint16_t first_index = 0;
    std::uint16_t index_step = 1;
  };

  void enqueue(const Transfer& transfer, const Share& share, Path path, Path other_path);

  using Queue = TimedQueue<Stream>;

  std::array<Queue, kPorts> queues_;
  PathChooser paths_;
  Time delay_;
  Time packet_interval_;
  Time free_time_{};
};

}  // namespace farsim
