#include "network/injector.hpp"

#include <algorithm>
#include <stdexcept>

namespace farsim {

Injector::Injector(const MachineConfig& machine, NodeId node, BlockPool& pool)
    : queues_{Queue(pool), Queue(pool), Queue(pool), Queue(pool), Queue(pool), Queue(pool)},
      torus_(machine.torus),
      node_(node),
      place_(torus_.place_of(node)),
      delay_(from_ns(machine.endpoint_ns)),
      packet_interval_(from_ns(machine.packet_ns)) {}

void Injector::reset() {
  for (auto& queue : queues_) queue.clear();
  free_time_ = Time{0};
  // Neighbours start opposite ways, so that even one packet a node loads both ways alike.
  next_ties_down_ = 0;
  for (const int axis : kAxes) next_ties_down_ |= static_cast<unsigned>(place_[axis] % 2) << axis;
}

Time Injector::send(const Transfer& transfer, Time now) {
  if (transfer.packets == 0) return kNever;
  const Time ready = std::max(now + delay_, free_time_);
  if (transfer.route.is_multicast()) {
    send_along(transfer, ready);
  } else {
    send_to(transfer.route.destination, transfer, ready);
  }
  return ready;
}

// Inline, since a stream that is built in memory and then copied stalls the processor.
[[gnu::always_inline]] inline void Injector::enqueue(const Transfer& transfer, const Share& share, Path path,
                                                     Path other_path) {
  const std::uint32_t last_index = transfer.packets - 1;
  const auto last_bytes = std::max<std::uint16_t>(transfer.last_packet_bytes, 1);
  const auto bytes = share.first_index == last_index ? last_bytes : std::max<std::uint16_t>(transfer.packet_bytes, 1);
  queues_[path.port()].push({{share.time, transfer.tag, share.first_index, path, bytes},
                             share.interval,
                             other_path,
                             last_index,
                             last_bytes,
                             share.index_step});
}

void Injector::send_to(NodeId destination, const Transfer& transfer, Time ready) {
  if (destination < 0 || destination >= torus_.nodes() || destination == node_) {
    throw std::invalid_argument("a unicast must go to another node of the torus");
  }
  const Int3 target = torus_.place_of(destination);
  Path path;
  unsigned tied = 0;
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    const int size = torus_.size()[axis];
    const int ahead = target[axis] - place_[axis];
    const int up = ahead + (ahead < 0 ? size : 0);
    path.bits |= Path::leg(axis, 2 * up <= size, std::min(up, size - up)).bits;
    tied |= static_cast<unsigned>(2 * up == size) << axis;
  }
  free_time_ = ready + transfer.packets * packet_interval_;
  const Path even = path.reversed(break_ties(tied, transfer.packets));
  const Path odd = even.reversed(tied);
  if (transfer.packets == 1 || even.port() == odd.port())
    return enqueue(transfer, {ready, packet_interval_}, even, odd);

  enqueue(transfer, {ready, 2 * packet_interval_, 0, 2}, even, even);
  enqueue(transfer, {ready + packet_interval_, 2 * packet_interval_, 1, 2}, odd, odd);
}

void Injector::send_along(const Transfer& transfer, Time ready) {
  const Route& route = transfer.route;
  const int axis = route.axis;
  const int size = axis >= 0 && axis < 3 ? torus_.size()[axis] : 0;
  if (2 * std::max(route.up, route.down) > size || route.up + route.down >= size) {
    throw std::invalid_argument("a multicast may cover half of its ring each way, and no node twice");
  }
  const bool tied = size % 2 == 0 && route.up + route.down == size - 1;
  if (tied && size == 2) return send_to(torus_.neighbour(node_, axis, 1), transfer, ready);

  std::array<int, 2> reach{route.up, route.down};
  if (tied) {
    reach = {size / 2, size / 2 - 1};
    if (break_ties(1U << axis, transfer.packets) != 0) std::swap(reach[0], reach[1]);
  }
  Share share{ready, packet_interval_ * ((reach[0] > 0 ? 1 : 0) + (reach[1] > 0 ? 1 : 0))};
  free_time_ = ready + transfer.packets * share.interval;
  for (const int way : {0, 1}) {
    if (reach[way] == 0) continue;
    const auto path = [&](int hops) { return Path{Path::leg(axis, way == 0, hops).bits | Path::kMulticast}; };
    enqueue(transfer, share, path(reach[way]), path(reach[tied ? 1 - way : way]));
    share.time += packet_interval_;
  }
}

unsigned Injector::break_ties(unsigned tied, std::uint32_t packets) {
  const unsigned down = next_ties_down_ & tied;
  if (packets % 2 == 1) next_ties_down_ ^= tied;
  return down;
}

}  // namespace farsim
