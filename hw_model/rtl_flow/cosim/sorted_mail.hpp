#pragma once

#include <array>

#include "network/mailbox.hpp"
#include "network/timed_queue.hpp"

namespace farsim {

/// A mailbox's packets and credits, by the wires that they take.
struct SortedMail {
  std::array<TimedQueue<Packet>, kChannels> packets;
  std::array<std::array<TimedQueue<Credit>, 2>, kChannels> credits;  ///< Then by source.

  /// Takes the sealed packets, and all credits.
  void take(Mailbox& mail) {
    for (const Packet& packet : mail.sealed) packets[packet.leg.channel()].push(packet);
    for (const Credit& credit : mail.credits) credits[credit.channel][credit.source].push(credit);
    mail.sealed.clear();
    mail.credits.clear();
  }
};

}  // namespace farsim
