#include "network/ejector.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace farsim {
namespace {

/// Between calls of the sink. Only one thread simulates, and one array for all nodes stays in the cache.
std::array<Arrival, 256> batch;

}  // namespace

Ejector::Ejector(const MachineConfig& machine)
    : delay_(from_ns(machine.endpoint_ns)), packet_interval_(from_ns(machine.packet_ns)) {}

Time Ejector::deliver(Time end) {
  const Time limit = end + kShortestPacket;
  std::array<Time, kPorts> fronts{};
#pragma GCC unroll 6
  for (int port = 0; port < kPorts; ++port) fronts[port] = taps_[port]->front().time;

  std::size_t count = 0;
  while (true) {
    // A merge of the taps. At equal times the lower port goes first.
    int first = 0;
    Time tail = fronts[0];
#pragma GCC unroll 6
    for (int other = 1; other < kPorts; ++other) {
      first = fronts[other] < tail ? other : first;
      tail = std::min(tail, fronts[other]);
    }
    if (tail >= limit) {
      hand_over({batch.data(), count});
      return tail == kNever ? kNever : tail - kShortestPacket;
    }
    const Time taken = std::max(tail, free_time_);
    free_time_ = taken + packet_interval_;
    TimedQueue<Arrival>& tap = *taps_[first];
    batch[count] = tap.front();
    batch[count].time = taken + delay_;
    tap.pop();
    fronts[first] = tap.front().time;
    if (++count == batch.size()) hand_over({batch.data(), std::exchange(count, 0)});
  }
}

void Ejector::hand_over(std::span<const Arrival> arrivals) {
  if (arrivals.empty()) return;
  if (sink_ == nullptr) throw std::logic_error("packets arrived at a node that is not attached to the network");
  sink_->receive(arrivals);
}

}  // namespace farsim
