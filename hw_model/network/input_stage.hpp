#pragma once

#include <array>
#include <span>

#include "network/link.hpp"
#include "network/timed_queue.hpp"

namespace farsim {

/// Where packets come off a router's cables. A tap takes the node's packets, and its copies of multicasts. What has
/// further to go enters the buffer of its channel.
///
/// - Timing: nothing delays a tap. A packet on its last hop has freed its slot when its tail has passed.
/// - For one step, the queues lie in the thread's scratch space. Only what is left at its end is stored.
class InputStage {
 public:
  static constexpr int kQueues = kChannels + kPorts;

  /// The queues during a step: the buffers by channel, and then the taps by port. Each ends with a packet that never
  /// comes. In a tap, a packet's time is that of its tail.
  struct Queues {
    std::array<const Packet*, kQueues> fronts;
    std::array<Packet*, kQueues> backs;

    std::span<const Packet*, kChannels> buffers() { return std::span(fronts).first<kChannels>(); }
    std::span<const Packet*, kPorts> taps() { return std::span(fronts).last<kPorts>(); }
  };

  void reset();

  /// Begins a step, with the packets that have come. A reader pops by moving a front on.
  void open(std::span<const Packet> mail, std::span<Link, kPorts> links, Queues& queues);
  void close(const Queues& queues);

  /// For a router with taps of its own, between steps.
  void add_to_tap(int port, const Packet& packet) {
    stored_[kChannels + port].push(packet);
    has_stored_ |= 1U << (kChannels + port);
  }

  /// Two stages of prefetching: where the stored packets are, and then those.
  void prefetch_queues() const;
  void prefetch_packets() const;

 private:
  unsigned has_stored_ = 0;  ///< A bit for each queue.
  std::array<TimedQueue<Packet>, kQueues> stored_;
};

}  // namespace farsim
