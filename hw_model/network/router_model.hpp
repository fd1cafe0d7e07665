#pragma once

#include <optional>
#include <vector>

#include "network/credit_stalls.hpp"
#include "network/credits.hpp"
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
/// - What is for this node never comes here: see InputStage.
/// - Timing: the router's own latency is part of the link's hop latency.
class RouterModel {
 public:
  using Buffers = std::span<const Packet*, kChannels>;

  RouterModel(RouterPorts& ports, const LinkConfig& config);

  void reset(Time start);

  /// As Router::advance().
  Time advance(Buffers buffers, Time begin, Time end);

  [[gnu::always_inline]] void prefetch_plain_state() const { prefetch_members(this, &injection_turn_); }

 private:
  static constexpr unsigned kInputs = kChannels + kPorts;

  /// Most steps are plain: round robin, links of one rate and with no other traffic, no speed-up, no stall, and credits
  /// to spare. They spend no instruction on the rest.
  template <bool IsPlain>
  class Step;

  Time advance_in_full(Buffers buffers, Time begin, Time end);

  RouterPorts& ports_;
  bool is_plain_ = false;
  bool has_mixed_rates_ = false;
  bool has_output_queues_;
  unsigned stalled_ = 0;  ///< A bit for each input whose `stalls_` are not empty.
  std::array<std::uint16_t, kPorts> first_in_turn_{};
  Credits credits_;
  std::array<Time, kInputs> free_times_{};  ///< By input: when its last packet has left.

  // A plain step uses none of these.
  int injection_turn_;
  std::array<int, kPorts> to_pass_{};  ///< By output: the packets that may still pass before the injector's turn.
  Time crossbar_period_;
  std::array<Time, kPorts> crossbar_free_{};  ///< By output, with speed-up.
  /// When each channel's last packet has left. It is right whenever the channel has run out of credits.
  std::array<Time, kChannels> last_tails_{};
  std::vector<CreditStalls> stalls_;  ///< By input. Made at the first stall, which most routers never have.
};

}  // namespace farsim
