#include "network/router_model.hpp"

#include <algorithm>
#include <bit>

namespace farsim {
namespace {

/// A request as one number, so that the least goes first: start time, output, turn in the round robin, and input.
using Bid = std::uint64_t;

constexpr unsigned kInputMask = 31;
constexpr int kTurnShift = 5;
constexpr int kPortShift = 10;
constexpr unsigned kPortMask = 7;
constexpr int kTimeShift = 13;
constexpr Bid kNoBid = ~Bid{0};

/// Bids count time from the window's beginning. One that is further off than this is made again when it is nearer.
constexpr Time kFurthestBid{(std::int64_t{1} << (64 - kTimeShift)) - 2};
static_assert(kFurthestBid > Lookahead::kLongestWindow);

}  // namespace

template <bool IsPlain>
class RouterModel::Step {
 public:
  [[gnu::always_inline]] Step(RouterModel& router, Buffers buffers, Time begin, Time end)
      : router_(router), ports_(router.ports_), buffers_(buffers), begin_(begin), end_(end) {
    best_.fill(kNoBid);
    earliest_[kInputs] = kNoBid;
#pragma GCC unroll 6
    for (int port = 0; port < kPorts; ++port) free_[port] = bid_at(std::max(begin, ports_.links[port].free_time()));
    unsigned due = 0;
#pragma GCC unroll 18
    for (int input = kInputs - 1; input >= 0; --input) due = 2 * due + static_cast<unsigned>(is_due(front(input)));
    for (; due != 0; due &= due - 1) {
      const unsigned input = std::countr_zero(due);
      request(input, front(input), true, std::max(router.free_times_[input], IsPlain ? begin : Time{0}));
    }
  }

  /// A plain step gives up where credits get scarce, and returns a time before the end. What it has granted stands, and
  /// a full step goes on from there.
  [[gnu::always_inline]] Time run() {
    const Bid last = bid_at(end_);
    Bid winner = least_bid();
    while (winner < last) {
      const unsigned input = winner & kInputMask;
      const unsigned port = winner >> kPortShift & kPortMask;
      const Time start = begin_ + Time{winner >> kTimeShift};
      // The other outputs' bids do not wait for this grant. Each grant depends on the last, so that counts.
      best_[port] = kNoBid;
      const Bid others = least_bid();
      if (IsPlain && !router_.credits_.take_if_spare(channel_for(input, port), start)) return start;
      const Packet& next = grant(input, port, start);
      const Bid again = bid_again(port, requests_[port] &= ~(1U << input));
      winner = std::min(std::min(others, again), request(input, next, is_due(next), router_.free_times_[input]));
    }
    return std::min(winner == kNoBid ? kNever : begin_ + Time{winner >> kTimeShift}, end_ + Time{next_after_end_});
  }

 private:
  const Packet& front(unsigned input) const {
    return input < kChannels ? *buffers_[input] : ports_.injector.front(static_cast<int>(input - kChannels));
  }

  Bid least_bid() const {
    return std::min(std::min(std::min(best_[0], best_[1]), std::min(best_[2], best_[3])), std::min(best_[4], best_[5]));
  }

  Bid bid_at(Time time) const { return static_cast<Bid>(std::min(time - begin_, kFurthestBid).count()) << kTimeShift; }

  bool is_due(const Packet& packet) {
    // Without a sign, a time before the end counts as the latest of all.
    const std::int64_t after_end = (packet.time - end_).count();
    next_after_end_ = std::min(next_after_end_, static_cast<std::uint64_t>(after_end));
    return after_end < 0;
  }

  unsigned channel_for(unsigned input, unsigned port) const {
    const bool stays_past_dateline = input == port * kVirtualChannels + 1;
    return port * kVirtualChannels +
           (static_cast<unsigned>(ports_.links[port].crosses_dateline()) | static_cast<unsigned>(stays_past_dateline));
  }

  unsigned turn_of(unsigned input, unsigned port) const {
    const unsigned ahead = input - router_.first_in_turn_[port];
    if (IsPlain || router_.injection_turn_ == 0) return ahead & kInputMask;
    // The passing packets share the turns in the middle.
    static_assert(kChannels <= kInputMask / 2);
    if (input < kChannels) return 1 + (ahead & kInputMask / 2);
    return router_.to_pass_[port] == 0 ? 0 : kInputMask;
  }

  [[gnu::always_inline]] Bid bid(unsigned input, unsigned port) const {
    const Bid who = port << kPortShift | turn_of(input, port) << kTurnShift | input;
    if constexpr (IsPlain) return std::max(earliest_[input], free_[port]) | who;
    const Link& link = ports_.links[port];
    const Time credit = router_.credits_.available(channel_for(input, port));
    if (credit == kNever) return kNoBid;
    const Time ready = std::max(ready_[input], credit);
    return who | bid_at(router_.has_output_queues_ ? std::max(ready, router_.crossbar_free_[port])
                                                   : link.first_gap(std::max(ready, link.free_time())));
  }

  /// Whether the packet is due cannot be guessed, so a plain step does the same for one that is not.
  [[gnu::always_inline]] Bid request(unsigned input, const Packet& packet, bool due, Time free) {
    if (!IsPlain && !due) return kNoBid;
    const unsigned port = packet.leg.next_port();
    Time ready = std::max(free, packet.time);
    if constexpr (IsPlain) {
      earliest_[input] = bid_at(ready) | (static_cast<Bid>(due) - 1);
    } else {
      if (router_.has_mixed_rates_ && input < kChannels) {
        const Time lead = ports_.links[input / kVirtualChannels].byte_time() - ports_.links[port].byte_time();
        ready = std::max(ready, packet.time + packet.bytes * lead);
      }
      ready_[input] = ready;
    }
    requests_[port] |= static_cast<unsigned>(due) << input;
    const Bid own = bid(input, port);
    best_[port] = std::min(best_[port], own);
    return own;
  }

  /// Returns the input's next packet.
  [[gnu::always_inline]] const Packet& grant(unsigned input, unsigned port, Time start) {
    Link& link = ports_.links[port];
    const unsigned channel = channel_for(input, port);
    const bool has_queues = !IsPlain && router_.has_output_queues_;
    const Time credit_wait = IsPlain ? Time{} : spend_credit(input, port, channel, start);
    const Packet& packet = front(input);
    // Nothing overtakes in an output queue, so the packet's turn on the link is known already.
    const Time on_link = has_queues ? link.first_gap(std::max(start, link.free_time())) : start;
    const Time tail = link.send<IsPlain>(packet, packet.path.after_hop(axis_of(static_cast<int>(port))), channel,
                                         on_link, credit_wait);
    const Time left = has_queues ? start + std::min(router_.crossbar_period_, tail - on_link) : tail;
    router_.free_times_[input] = left;
    if (IsPlain || router_.injection_turn_ == 0 || input < kChannels)
      router_.first_in_turn_[port] = static_cast<std::uint16_t>(input + 1);
    if constexpr (IsPlain) {
      free_[port] = bid_at(tail);
    } else {
      router_.last_tails_[channel] = tail;
      router_.crossbar_free_[port] = left;
      router_.to_pass_[port] = input < kChannels ? std::max(0, router_.to_pass_[port] - 1) : router_.injection_turn_;
    }

    const Packet* next = &packet;
    if (input < kChannels) {
      Link& from = ports_.link_from(static_cast<int>(input / kVirtualChannels));
      // A fast crossbar cannot free a slot before the packet's tail has come.
      const Time freed = has_queues ? std::max(left, packet.time + packet.bytes * from.byte_time()) : tail;
      from.return_credit(input, Credit::kFromBuffer, freed);
      buffers_[input] = ++next;
      prefetch_ahead(next, 2);
    } else {
      ports_.injector.pop(static_cast<int>(port));
    }
    return *next;
  }

  [[gnu::always_inline]] Bid bid_again(unsigned port, unsigned inputs) {
    Bid best = kNoBid;
    if constexpr (IsPlain) {
      // Nor can their number be guessed. It is seldom more than two, and one past the last input stands in for none.
      for (int i = 0; i < 2; ++i, inputs &= inputs - 1)
        best = std::min(best, bid(std::countr_zero(inputs | 1U << kInputs), port));
    }
    for (; inputs != 0; inputs &= inputs - 1) best = std::min(best, bid(std::countr_zero(inputs), port));
    return best_[port] = best;
  }

  /// Returns what the packet has waited for credits in this router.
  Time spend_credit(unsigned input, unsigned port, unsigned channel, Time start) {
    if (router_.credits_.ran_out(channel)) note_stalls(port, channel);
    router_.credits_.take(channel, start);
    if ((router_.stalled_ >> input & 1U) == 0) return {};
    const Time wait = router_.stalls_[input].since(front(input).time);
    if (router_.stalls_[input].empty()) router_.stalled_ &= ~(1U << input);
    return wait;
  }

  /// The channel's credit had to come back, so all that want it have stalled since the channel's last packet left.
  void note_stalls(unsigned port, unsigned channel) {
    const Time credit = router_.credits_.available(channel);
    for (unsigned inputs = requests_[port]; inputs != 0; inputs &= inputs - 1) {
      const unsigned input = std::countr_zero(inputs);
      const Time from = std::max(ready_[input], router_.last_tails_[channel]);
      if (from >= credit || channel_for(input, port) != channel) continue;
      router_.stalls_.resize(kInputs);
      router_.stalls_[input].add(from, credit);
      router_.stalled_ |= 1U << input;
    }
  }

  RouterModel& router_;
  RouterPorts& ports_;
  Buffers buffers_;
  Time begin_;
  Time end_;
  std::uint64_t next_after_end_ = (kNever - end_).count();  ///< From `end_` to the first packet that is not yet due.

  // By output.
  std::array<Bid, kPorts> best_;
  std::array<unsigned, kPorts> requests_{};  ///< A bit for each input.
  std::array<Bid, kPorts> free_;

  // By input: when its packet could leave. A plain step keeps that as a bid.
  std::array<Bid, kInputs + 1> earliest_;
  std::array<Time, IsPlain ? 0 : kInputs> ready_;
};

RouterModel::RouterModel(RouterPorts& ports, const LinkConfig& config)
    : ports_(ports),
      has_output_queues_(config.has_output_queues()),
      credits_(ports.mail.credits, config.buffer_slots()),
      injection_turn_(config.injection_turn),
      crossbar_period_(crossbar_period(config)) {
  for (const Link& link : ports.links) has_mixed_rates_ |= link.byte_time() != ports.links[0].byte_time();
}

void RouterModel::reset(Time start) {
  is_plain_ = ports_.links[0].is_plain() && !has_mixed_rates_ && !has_output_queues_ && injection_turn_ == 0;
  first_in_turn_ = {};
  credits_.reset();
  free_times_.fill(start);
  to_pass_.fill(injection_turn_);
  crossbar_free_.fill(start);
  last_tails_ = {};
  stalls_.clear();
  stalled_ = 0;
}

Time RouterModel::advance(Buffers buffers, Time begin, Time end) {
  credits_.begin_step(begin);
  if (is_plain_ && stalled_ == 0 && !credits_.any_ran_out()) {
    if (const Time next = Step<true>(*this, buffers, begin, end).run(); next >= end) return next;
  }
  return advance_in_full(buffers, begin, end);
}

[[gnu::noinline]] Time RouterModel::advance_in_full(Buffers buffers, Time begin, Time end) {
  const Time next = Step<false>(*this, buffers, begin, end).run();
  ports_.mail.awaits_credits = credits_.any_ran_out();
  return next;
}

}  // namespace farsim
