#pragma once

#include <array>
#include <deque>
#include <memory>
#include <optional>

#include "cosim/testbench.hpp"
#include "network/credits.hpp"
#include "network/router.hpp"

namespace farsim {

/// The RTL router and its model side by side, cycle by cycle, each with links of its own and the same neighbours.
///
/// Every packet, copy and credit that leaves must agree in its cycle, link, virtual channel and contents. Stalls make
/// the neighbours slow to send and to return credits, and packets slow to serialize.
class RouterLockstep {
 public:
  struct Setup {
    Int3 torus;
    int slots = 1;
    unsigned datelines = 0;  ///< A bit for each port.
    /// The neighbours keep the credits of buffered packets until this cycle.
    Cycles blocked_until = 0;
  };

  RouterLockstep(Testbench& bench, const Setup& setup);
  ~RouterLockstep();

  /// Queues a transfer from node 0 whose packets meet the router after `hops` links, or on their last. With 0, they are
  /// injected.
  void add(const Route& route, int packets, int hops);
  /// Until all has left, or to the first mismatch.
  void run();
  /// Instead of run(): lets each router run to its end unchecked, and returns the cycle in which the last packet starts
  /// on a link, counted from the first input. For injected packets that need no credit back.
  CyclePair time_last_packet();

 private:
  struct Side;
  struct Neighbour {
    std::deque<Packet> unsent;
    std::array<Time, kVirtualChannels> last_credit_returned{};
  };

  std::uint16_t packet_cycles();
  void send_from_neighbour(int port, Time now);
  void return_credit(int port, int vc, const Packet& packet);
  void compare_outputs(int port, Time now);
  void expect(Word rtl, Word model, const char* what, int port, Time now);

  Testbench& bench_;
  Setup setup_;
  MachineConfig machine_;
  Simulation simulation_;
  std::unique_ptr<Side> rtl_;
  std::unique_ptr<Side> model_;
  std::array<Neighbour, kPorts> neighbours_;
  MailList<Credit> returned_;  ///< To the neighbours.
  Credits credits_;            ///< Theirs.
  std::uint32_t next_tag_ = 0;
  std::optional<std::pair<std::uint32_t, std::uint32_t>> compared_;  ///< The model's tag and index, for a mismatch.
  bool has_mismatch_ = false;
};

}  // namespace farsim
