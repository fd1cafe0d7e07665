#pragma once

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
/// - What is for this node never comes here: see Link.
/// - Timing: the router's own latency is part of the link's hop latency.
class RouterModel final : public Router {
 public:
  RouterModel(const RouterPorts& ports, BlockPool& pool);

  void reset(Time start) override;
  Time advance(Time begin, Time end) override;

 private:
  static constexpr unsigned kLinkInputs = kPorts * kVirtualChannels;
  static constexpr unsigned kInputs = kLinkInputs + kPorts;

  /// A request as one number, so that the least goes first: start time, output, turn in the round robin, and input.
  using Bid = std::uint64_t;

  struct Input {
    Time ready{};  ///< Of the packet at the front. While there is none, when the last one's tail leaves.
    const Packet* front = nullptr;
  };
  struct Output {
    std::uint32_t requests = 0;  ///< A bit for each input.
    std::uint32_t first_in_turn = 0;
    std::array<Time, kVirtualChannels> last_tails{};  ///< When each channel's last packet has left.
  };

  unsigned find_fronts();
  bool is_due(const Packet& packet);
  unsigned channel_for(unsigned input, unsigned port) const;
  void request(unsigned input);
  Bid bid(unsigned input, unsigned port) const;
  void grant(unsigned input, unsigned port, Time start);
  void note_stalls(unsigned port, unsigned vc);
  Time credit_wait_of(unsigned input);

  RouterPorts ports_;
  bool has_mixed_rates_ = false;
  unsigned stalled_ = 0;  ///< A bit for each input whose `stalls_` are not empty.
  std::array<Input, kInputs> inputs_;
  std::array<Output, kPorts> outputs_;

  // These hold for one step.
  Time begin_{};
  Time end_{};
  std::uint64_t next_after_end_ = 0;  ///< From `end_` to the first packet that is not yet due.
  unsigned requesting_ = 0;           ///< A bit for each input that has asked for an output.
  std::array<Bid, kPorts> best_{};

  std::vector<CreditStalls> stalls_;  ///< By input. Made at the first stall, which most routers never have.
  BlockPool& pool_;
};

}  // namespace farsim
