#pragma once

#include <optional>
#include <vector>

#include "network/credit_stalls.hpp"
#include "network/router.hpp"

namespace farsim {

/// An input-buffered router with virtual cut-through: the model of rtl/network/torus_router.sv.
///
/// - Inputs: 18 first-in, first-out queues, each with a crossbar port of its own. They are the two virtual channels of
///   each incoming link, and the injector's queue for each outgoing link. A queue sends one packet at a time, and a
///   blocked packet holds up those behind it.
/// - Outputs: a free link takes, round robin, one of the packets that have come and have a credit. A packet that turns
///   onto a faster link waits until its tail can keep up.
/// - Injection turn: above 0, the injector leaves the round robin. It goes last, but first once that many packets have
///   passed since its last one.
/// - Speed-up: an output then takes a packet, and spends its credit, once in each crossbar_period(). The packet waits
///   for the link in a queue that has room for all credits, and no longer holds up its input.
/// - What is for this node never comes here: see Link.
/// - Timing: the router's own latency is part of the link's hop latency.
class RouterModel final : public Router {
 public:
  RouterModel(const RouterPorts& ports, const LinkConfig& config, BlockPool& pool);

  void reset(Time start) override;
  Time advance(Time begin, Time end) override;

 private:
  static constexpr unsigned kLinkInputs = kPorts * kVirtualChannels;
  static constexpr unsigned kInputs = kLinkInputs + kPorts;

  /// A request as one number, so that the least goes first: start time, output, turn in the round robin, and input.
  using Bid = std::uint64_t;

  struct Input {
    Time ready{};  ///< Of the packet at the front. While there is none, when the last one has left.
    const Packet* front = nullptr;
  };
  struct Output {
    std::uint32_t requests = 0;  ///< A bit for each input.
    std::uint32_t first_in_turn = 0;
  };

  unsigned find_fronts();
  bool is_due(const Packet& packet);
  unsigned channel_for(unsigned input, unsigned port) const;
  unsigned turn_with_passing_first(unsigned input, unsigned port) const;
  // Most steps are plain: round robin, no speed-up, no stall, and credits to spare. They spend no instruction on the
  // rest.
  template <bool IsPlain>
  std::optional<Time> arbitrate();
  template <bool IsPlain>
  void request(unsigned input);
  template <bool IsPlain>
  Bid bid(unsigned input, unsigned port) const;
  template <bool IsPlain>
  void grant(unsigned input, unsigned port, Time start);
  void note_stalls(unsigned port, unsigned vc);
  Time credit_wait_of(unsigned input);

  RouterPorts ports_;
  bool has_mixed_rates_ = false;
  bool has_output_queues_;
  std::uint16_t injection_turn_;
  unsigned stalled_ = 0;  ///< A bit for each input whose `stalls_` are not empty.
  std::array<Input, kInputs> inputs_;
  std::array<Output, kPorts> outputs_;

  // These hold for one step.
  Time begin_{};
  Time end_{};
  std::uint64_t next_after_end_ = 0;  ///< From `end_` to the first packet that is not yet due.
  unsigned requesting_ = 0;           ///< A bit for each input that has asked for an output.
  std::array<Bid, kPorts> best_{};

  // Plain steps use none of these.
  std::array<int, kPorts> to_pass_{};  ///< By output: the packets that may still pass before the injector's turn.
  Time crossbar_period_;
  std::array<Time, kPorts> crossbar_free_{};  ///< By output, with speed-up.
  /// When each channel's last packet has left. It is right whenever the channel has no credit in hand.
  std::array<std::array<Time, kVirtualChannels>, kPorts> last_tails_{};
  std::vector<CreditStalls> stalls_;  ///< By input. Made at the first stall, which most routers never have.
  BlockPool& pool_;
};

}  // namespace farsim
