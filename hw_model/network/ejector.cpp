#include "network/ejector.hpp"

#include <algorithm>
#include <array>

namespace farsim {

Ejector::Ejector(const MachineConfig& machine)
    : delay_(from_ns(machine.endpoint_ns)), packet_interval_(from_ns(machine.packet_ns)) {}

std::span<const Arrival> Ejector::merge(Taps taps, Time end) {
  // One array for all of a thread's nodes stays in the cache.
  static thread_local constinit std::array<Arrival, 256> batch{};
  constexpr int kPortBits = 3;
  constexpr Time kLongestBatch{std::int64_t{1} << (62 - kPortBits)};

  // By keys of time and port. At equal times the lower port goes first.
  const Time first = first_tail(taps);
  const auto key_of = [&](std::int64_t port) {
    return std::min(taps[port]->time - first, kLongestBatch).count() << kPortBits | port;
  };
  std::array keys{key_of(0), key_of(1), key_of(2), key_of(3), key_of(4), key_of(5)};
  const Time limit = end + kShortestPacket;
  Time free = free_time_;
  Arrival* arrival = batch.data();
  for (; arrival != batch.data() + batch.size(); ++arrival) {
    const std::int64_t key =
        std::min(std::min(std::min(keys[0], keys[1]), std::min(keys[2], keys[3])), std::min(keys[4], keys[5]));
    const Time after{key >> kPortBits};
    const Time taken = std::max(first + after, free);
    if (taken >= limit || after == kLongestBatch) break;
    free = taken + packet_interval_;
    const std::int64_t port = key & ((1 << kPortBits) - 1);
    const Packet& packet = *taps[port]++;
    keys[port] = key_of(port);
    *arrival = {taken + delay_, packet.tag, packet.index, packet.leg.hops(), packet.credit_wait};
  }
  free_time_ = free;
  return {batch.data(), arrival};
}

}  // namespace farsim
