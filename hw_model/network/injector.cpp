#include "network/injector.hpp"

#include "network/prefetch.hpp"

#include <algorithm>

namespace farsim {

Injector::Injector(const MachineConfig& machine, NodeId node)
    : paths_(Torus(machine.torus), node),
      delay_(from_ns(machine.endpoint_ns)),
      packet_interval_(from_ns(machine.packet_ns)) {}

void Injector::reset() {
  fronts_.fill({});
  for (auto& queue : waiting_) queue.clear();
  has_waiting_ = 0;
  free_time_ = Time{0};
  paths_.reset();
}

// Inline, since a stream that is built in memory and then copied stalls the processor.
[[gnu::always_inline]] inline void Injector::enqueue(const Transfer& transfer, const Share& share, Path path,
                                                     Path other_path) {
  const std::uint32_t last_index = transfer.packets - 1;
  const auto last_bytes = std::max<std::uint16_t>(transfer.last_packet_bytes, 1);
  const auto bytes = share.first_index == last_index ? last_bytes : std::max<std::uint16_t>(transfer.packet_bytes, 1);
  const int port = path.port();
  const Stream stream{share.time, share.interval,    transfer.tag,    path, other_path, last_index, bytes,
                      last_bytes, share.first_index, share.index_step};
  if (fronts_[port].time == kNever) {
    fronts_[port].start(stream);
  } else {
    waiting_[port].push(stream);
    has_waiting_ |= 1U << port;
  }
}

void Injector::prefetch_queues() const {
  for (unsigned rest = has_waiting_; rest != 0; rest &= rest - 1) prefetch(&waiting_[std::countr_zero(rest)]);
}

void Injector::prefetch_streams() const {
  for (unsigned rest = has_waiting_; rest != 0; rest &= rest - 1)
    prefetch(waiting_[std::countr_zero(rest)].begin(), 3 * kCacheLine);
}

void Injector::start_next_stream(int port) {
  fronts_[port].time = kNever;
  if ((has_waiting_ >> port & 1U) == 0) return;
  TimedQueue<Stream>& queue = waiting_[port];
  fronts_[port].start(queue.front());
  queue.pop();
  prefetch(queue.begin(), 2 * kCacheLine);
  if (!queue.empty()) return;
  queue.clear();
  has_waiting_ &= ~(1U << port);
}

Time Injector::send(const Transfer& transfer, Time now) {
  if (transfer.packets == 0) return kNever;
  const Time ready = std::max(now + delay_, free_time_);
  const auto [first, second] = paths_.choose(transfer.route, transfer.packets);
  const bool goes_both_ways = second.even.bits != 0;
  const Time interval = std::max(transfer.interval, packet_interval_ * (goes_both_ways ? 2 : 1));
  free_time_ = ready + transfer.packets * interval;
  if (first.even.bits == 0) return ready;

  if (transfer.packets == 1 || first.even.port() == first.odd.port()) {
    enqueue(transfer, {ready, interval}, first.even, first.odd);
  } else {
    enqueue(transfer, {ready, 2 * interval, 0, 2}, first.even, first.even);
    enqueue(transfer, {ready + interval, 2 * interval, 1, 2}, first.odd, first.odd);
  }
  if (goes_both_ways) enqueue(transfer, {ready + packet_interval_, interval}, second.even, second.odd);
  return ready;
}

}  // namespace farsim
