#include "network/input_stage.hpp"

#include <bit>
#include <vector>

namespace farsim {

void InputStage::reset() {
  for (TimedQueue<Packet>& queue : stored_) queue.clear();
  has_stored_ = 0;
}

void InputStage::open(std::span<const Packet> mail, std::span<Link, kPorts> links, Queues& queues) {
  // Any queue has room for all of the mail, and for a short backlog before it. One more has the packets that end here.
  constexpr std::ptrdiff_t kShortBacklog = 32;
  static thread_local std::vector<Packet> scratch;
  if (const std::size_t needed = kShortBacklog + mail.size() + 1; scratch.size() < (kQueues + 1) * needed)
    scratch.resize((kQueues + 1) * (2 * needed + 1));
  const std::size_t room = scratch.size() / (kQueues + 1);
  Packet* first = scratch.data() + kShortBacklog;
#pragma GCC unroll 18
  for (int queue = 0; queue < kQueues; ++queue, first += room) queues.fronts[queue] = queues.backs[queue] = first;

  // Where a packet goes cannot be guessed. So it is written everywhere, and kept where it belongs.
  Packet* ended = first;
  for (const Packet& packet : mail) {
    prefetch_ahead(&packet, 16);
    const unsigned channel = packet.leg.channel();
    const unsigned port = channel / kVirtualChannels;
    const Path path = packet.path;
    const Time tail = packet.time + packet.bytes * links[port].byte_time();
    Packet* const buffered = queues.backs[channel];
    Packet* const tapped = queues.backs[kChannels + port];
    *buffered = packet;
    *tapped = packet;
    tapped->time = ended->time = tail;
    ended->tag = channel;  // Only its credit is made of it.
    const auto ends_here = static_cast<std::size_t>(path.has_arrived());
    queues.backs[channel] = buffered + (1 - ends_here);
    queues.backs[kChannels + port] = tapped + (ends_here | static_cast<std::size_t>(path.is_multicast()));
    ended += ends_here;
  }
  for (; first != ended; ++first) {
    const std::uint32_t channel = first->tag;
    links[opposite(static_cast<int>(channel) / kVirtualChannels)].return_credit(channel, Credit::kFromTap, first->time);
  }

  // The rest of such an end is zeros or an old packet, so its port is valid.
#pragma GCC unroll 18
  for (Packet* back : queues.backs) back->time = kNever;
  for (unsigned rest = has_stored_; rest != 0; rest &= rest - 1) {
    const int queue = std::countr_zero(rest);
    TimedQueue<Packet>& stored = stored_[queue];
    if (const std::ptrdiff_t backlog = stored.end() - stored.begin(); backlog <= kShortBacklog) {
      queues.fronts[queue] -= backlog;
      std::ranges::copy(stored, scratch.begin() + (queues.fronts[queue] - scratch.data()));
      stored.clear();
      has_stored_ &= ~(1U << queue);
    } else {
      stored.push({queues.fronts[queue], queues.backs[queue]});
      queues.fronts[queue] = stored.begin();
    }
  }
}

void InputStage::close(const Queues& queues) {
  unsigned has_left = 0;
#pragma GCC unroll 18
  for (int queue = kQueues - 1; queue >= 0; --queue)
    has_left = 2 * has_left + static_cast<unsigned>(queues.fronts[queue]->time != kNever);
  for (unsigned rest = has_stored_; rest != 0; rest &= rest - 1) {
    const int queue = std::countr_zero(rest);
    stored_[queue].pop_to(queues.fronts[queue]);
    if (stored_[queue].empty()) stored_[queue].clear();
  }
  for (unsigned rest = has_left & ~has_stored_; rest != 0; rest &= rest - 1) {
    const int queue = std::countr_zero(rest);
    stored_[queue].push({queues.fronts[queue], queues.backs[queue]});
  }
  has_stored_ = has_left;
}

void InputStage::prefetch_queues() const {
  for (unsigned rest = has_stored_; rest != 0; rest &= rest - 1) prefetch(&stored_[std::countr_zero(rest)]);
}

void InputStage::prefetch_packets() const {
  for (unsigned rest = has_stored_; rest != 0; rest &= rest - 1) {
    const TimedQueue<Packet>& queue = stored_[std::countr_zero(rest)];
    prefetch(queue.begin(), 4 * kCacheLine);
  }
}

}  // namespace farsim
