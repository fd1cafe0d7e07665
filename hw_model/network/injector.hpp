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
  Injector(const MachineConfig& machine, NodeId node);

  void reset();
  /// Returns when the first packet is ready.
  Time send(const Transfer& transfer, Time now);

  /// The next packet for a link. Its time is kNever if there is none.
  const Packet& front(int port) const { return fronts_[port]; }

  void pop(int port) {
    Front& stream = fronts_[port];
    stream.index += stream.index_step;
    if (stream.index > stream.last_index) return start_next_stream(port);
    stream.time += stream.interval;
    std::swap(stream.path, stream.other_path);
    if (stream.index == stream.last_index) stream.bytes = stream.last_bytes;
  }

  /// Three stages of prefetching: the fronts, where the waiting streams are, and then those.
  [[gnu::always_inline]] void prefetch_fronts() const { prefetch_members(this, &waiting_); }
  void prefetch_queues() const;
  void prefetch_streams() const;

 private:
  /// The packets of one transfer that leave by one link. They take two paths in turn, which may be the same.
  struct Stream {
    Time time{};
    Time interval{};
    std::uint32_t tag = 0;
    Path path;
    Path other_path;
    std::uint32_t last_index = 0;
    std::uint16_t bytes = 0;
    std::uint16_t last_bytes = 0;
    std::uint16_t first_index = 0;
    std::uint16_t index_step = 1;
  };

  /// A stream's next packet, and the rule for the rest.
  struct Front : Packet {
    Front() { time = kNever; }

    /// Member by member, since one that is built in memory and then copied stalls the processor.
    [[gnu::always_inline]] void start(const Stream& stream) {
      time = stream.time;
      tag = stream.tag;
      index = stream.first_index;
      path = stream.path;
      bytes = stream.bytes;
      leg = Leg(0, 0, stream.path.port());
      interval = stream.interval;
      other_path = stream.other_path;
      last_index = stream.last_index;
      last_bytes = stream.last_bytes;
      index_step = stream.index_step;
    }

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

  void start_next_stream(int port);

  std::array<Front, kPorts> fronts_;
  unsigned has_waiting_ = 0;  ///< A bit for each port.
  PathChooser paths_;
  Time delay_;
  Time packet_interval_;
  Time free_time_{};
  std::array<TimedQueue<Stream>, kPorts> waiting_;  ///< Behind the fronts.
};

}  // namespace farsim
