#include "network/router_model.hpp"

#include <algorithm>
#include <bit>

namespace farsim {
namespace {

// The fields of a bid.
constexpr unsigned kInputMask = 31;
constexpr int kTurnShift = 5;
constexpr int kPortShift = 10;
constexpr unsigned kPortMask = 7;
constexpr int kTimeShift = 13;
/// Bids count time from the window's beginning. One that is further off than this is made again when it is nearer.
constexpr Time kFurthestBid{(std::int64_t{1} << (64 - kTimeShift)) - 2};
constexpr std::uint64_t kNoBid = ~std::uint64_t{0};

/// A bit for each link input that may ask for a port: in dimension order, those of lower axes and its own.
constexpr unsigned inputs_that_reach(unsigned port) {
  const unsigned lower_axes = (1U << (port / 2 * 2 * kVirtualChannels)) - 1;
  return lower_axes | ((1U << kVirtualChannels) - 1) << (port * kVirtualChannels);
}

}  // namespace

RouterModel::RouterModel(const RouterPorts& ports, const LinkConfig& config, BlockPool& pool)
    : ports_(ports),
      has_output_queues_(config.has_output_queues()),
      injection_turn_(static_cast<std::uint16_t>(config.injection_turn)),
      crossbar_period_(crossbar_period(config)),
      pool_(pool) {
  for (const Link* link : ports.out) has_mixed_rates_ |= link->byte_time() != ports.out[0]->byte_time();
}

void RouterModel::reset(Time start) {
  inputs_.fill({start, nullptr});
  outputs_.fill({});
  to_pass_.fill(injection_turn_);
  crossbar_free_.fill(start);
  last_tails_ = {};
  for (CreditStalls& stalls : stalls_) stalls.clear();
  stalled_ = 0;
}

[[gnu::always_inline]] inline bool RouterModel::is_due(const Packet& packet) {
  // Without a sign, a time before the end counts as the latest of all.
  const std::int64_t after_end = (packet.time - end_).count();
  next_after_end_ = std::min(next_after_end_, static_cast<std::uint64_t>(after_end));
  return after_end < 0;
}

/// Returns a bit for each input whose packet has come. Little of this is in the cache; without a branch between them,
/// the loads overlap.
[[gnu::always_inline]] inline unsigned RouterModel::find_fronts() {
  unsigned due = 0;
#pragma GCC unroll 18
  for (unsigned input = kInputs; input-- > 0;) {
    const Packet& front = input < kLinkInputs
                              ? ports_.in[input / kVirtualChannels]->buffer(input % kVirtualChannels).front()
                              : ports_.injector->front(input - kLinkInputs);
    inputs_[input].front = &front;
    due = 2 * due + static_cast<unsigned>(is_due(front));
  }
  return due;
}

[[gnu::always_inline]] inline unsigned RouterModel::channel_for(unsigned input, unsigned port) const {
  const bool stays_past_dateline = input == port * kVirtualChannels + 1;
  return static_cast<unsigned>(ports_.out[port]->crosses_dateline()) | static_cast<unsigned>(stays_past_dateline);
}

/// The passing packets share the turns in the middle.
[[gnu::always_inline]] inline unsigned RouterModel::turn_with_passing_first(unsigned input, unsigned port) const {
  static_assert(kLinkInputs <= kInputMask / 2);
  if (input < kLinkInputs) return 1 + ((input - outputs_[port].first_in_turn) & kInputMask / 2);
  return to_pass_[port] == 0 ? 0 : kInputMask;
}

template <bool IsPlain>
[[gnu::always_inline]] inline RouterModel::Bid RouterModel::bid(unsigned input, unsigned port) const {
  Link& link = *ports_.out[port];
  const Time credit = link.credits(channel_for(input, port)).available();
  if (credit == kNever) return kNoBid;
  const Time start = !IsPlain && has_output_queues_
                         ? std::max({inputs_[input].ready, crossbar_free_[port], credit})
                         : link.first_gap(std::max({inputs_[input].ready, link.free_time(), credit}));
  const unsigned turn = !IsPlain && injection_turn_ > 0 ? turn_with_passing_first(input, port)
                                                        : (input - outputs_[port].first_in_turn) & kInputMask;
  return static_cast<Bid>(std::min(start - begin_, kFurthestBid).count()) << kTimeShift |
         (port << kPortShift | turn << kTurnShift | input);
}

template <bool IsPlain>
[[gnu::always_inline]] inline void RouterModel::request(unsigned index) {
  Input& input = inputs_[index];
  const Packet& packet = *input.front;
  const unsigned port = packet.path.port();
  input.ready = std::max(input.ready, packet.time);
  if (has_mixed_rates_ && index < kLinkInputs) [[unlikely]] {
    const Time lead = packet.bytes * (ports_.in[index / kVirtualChannels]->byte_time() - ports_.out[port]->byte_time());
    input.ready = std::max(input.ready, packet.time + lead);
  }
  outputs_[port].requests |= 1U << index;
  requesting_ |= 1U << index;
  best_[port] = std::min(best_[port], bid<IsPlain>(index, port));
}

/// A channel is about to spend a credit. If that had to come back, all that want it have stalled since the channel's
/// last packet left.
void RouterModel::note_stalls(unsigned port, unsigned vc) {
  const Output& output = outputs_[port];
  const Time credit = ports_.out[port]->credits(vc).available();
  for (std::uint32_t requests = output.requests; requests != 0; requests &= requests - 1) {
    const unsigned input = std::countr_zero(requests);
    const Time from = std::max(inputs_[input].ready, last_tails_[port][vc]);
    if (from >= credit || channel_for(input, port) != vc) continue;
    while (stalls_.size() < kInputs) stalls_.emplace_back(pool_);
    stalls_[input].add(from, credit);
    stalled_ |= 1U << input;
  }
}

Time RouterModel::credit_wait_of(unsigned input) {
  const Time wait = stalls_[input].since(inputs_[input].front->time);
  if (stalls_[input].empty()) stalled_ &= ~(1U << input);
  return wait;
}

template <bool IsPlain>
[[gnu::always_inline]] inline void RouterModel::grant(unsigned index, unsigned port, Time start) {
  Input& input = inputs_[index];
  Output& output = outputs_[port];
  Link& link = *ports_.out[port];
  const unsigned vc = channel_for(index, port);
  const bool has_queues = !IsPlain && has_output_queues_;
  if (!IsPlain && link.credits(vc).are_scarce()) note_stalls(port, vc);
  link.credits(vc).take(start);
  const Time credit_wait = !IsPlain && (stalled_ >> index & 1U) != 0 ? credit_wait_of(index) : Time{0};
  const Packet& packet = *input.front;
  // Nothing overtakes in an output queue, so the packet's turn on the link is known already.
  const Time on_link = has_queues ? link.first_gap(std::max(start, link.free_time())) : start;
  const Time tail = link.send(packet, packet.path.after_hop(axis_of(port)), vc, on_link, credit_wait);
  input.ready = tail;
  if (!IsPlain) last_tails_[port][vc] = tail;
  if (has_queues) crossbar_free_[port] = input.ready = start + std::min(crossbar_period_, tail - on_link);
  if (IsPlain || injection_turn_ == 0 || index < kLinkInputs) output.first_in_turn = index + 1;
  if (!IsPlain) to_pass_[port] = index < kLinkInputs ? std::max(0, to_pass_[port] - 1) : injection_turn_;

  if (index < kLinkInputs) {
    Link& from = *ports_.in[index / kVirtualChannels];
    TimedQueue<Packet>& buffer = from.buffer(index % kVirtualChannels);
    // A fast crossbar cannot free a slot before the packet's tail has come.
    const Time freed = has_queues ? std::max(input.ready, packet.time + packet.bytes * from.byte_time()) : tail;
    buffer.pop();
    input.front = &buffer.front();
    from.return_credit(index % kVirtualChannels, Credits::kFromBuffer, freed);
  } else {
    ports_.injector->pop(port);
    input.front = &ports_.injector->front(port);
  }

  output.requests &= ~(1U << index);
  requesting_ &= ~(1U << index);
  Bid best = kNoBid;
  for (std::uint32_t others = output.requests; others != 0; others &= others - 1) {
    best = std::min(best, bid<IsPlain>(std::countr_zero(others), port));
  }
  best_[port] = best;
  if (is_due(*input.front)) request<IsPlain>(index);
}

/// A plain step gives up where credits get scarce. What it has granted stands, and a full step goes on from there.
template <bool IsPlain>
[[gnu::noinline]] std::optional<Time> RouterModel::arbitrate() {
  const Time begin = begin_;
  const Time end = end_;
  next_after_end_ = (kNever - end).count();
  requesting_ = 0;
  best_.fill(kNoBid);
  for (Output& output : outputs_) output.requests = 0;
  for (unsigned due = find_fronts(); due != 0; due &= due - 1) request<IsPlain>(std::countr_zero(due));

  while (true) {
    const Bid winner =
        std::min(std::min(std::min(best_[0], best_[1]), std::min(best_[2], best_[3])), std::min(best_[4], best_[5]));
    Time start = begin + Time{winner >> kTimeShift};
    if (winner == kNoBid || start >= end)
      return std::min(winner == kNoBid ? kNever : start, end + Time{next_after_end_});
    // While no input that waits elsewhere can come to this port, it need not keep in step with the others.
    const unsigned port = winner >> kPortShift & kPortMask;
    Bid next = winner;
    do {
      if (IsPlain && ports_.out[port]->credits(channel_for(next & kInputMask, port)).are_scarce()) return std::nullopt;
      grant<IsPlain>(next & kInputMask, port, start);
      next = best_[port];
      start = begin + Time{next >> kTimeShift};
    } while (next != kNoBid && start < end && (requesting_ & inputs_that_reach(port) & ~outputs_[port].requests) == 0);
  }
}

Time RouterModel::advance(Time begin, Time end) {
  begin_ = begin;
  end_ = end;
  if (!has_output_queues_ && injection_turn_ == 0 && stalled_ == 0) {
    if (const std::optional<Time> next = arbitrate<true>()) return *next;
  }
  return *arbitrate<false>();
}

}  // namespace farsim
