#pragma once

#include "network/mail_list.hpp"
#include "network/packet.hpp"

namespace farsim {

/// All that is on the cables towards one router. Its neighbours add to the lists, each in the order of time, and so the
/// host reads and writes its memory in sequence.
struct alignas(kCacheLine) Mailbox {
  MailList<Packet> packets;
  MailList<Credit> credits;
  bool awaits_credits = false;  ///< Whether a credit must wake the router.
  NodeId node = 0;
  /// The packets that were sent before the current window. The router takes all of them in its step.
  MailList<Packet> sealed;

  void seal() { sealed = packets.take(); }

  void clear() {
    packets.clear();
    credits.clear();
    awaits_credits = false;
  }
};

}  // namespace farsim
