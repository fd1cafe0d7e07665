#include "network/timed_queue.hpp"

#include <catch2/catch.hpp>
#include <vector>

namespace farsim {

// A router looks up that item's port before it knows whether the item is due.
TEST_CASE("the item after a queue's last holds nothing of the memory's earlier use") {
  Packet used;
  used.leg = Leg(0, 0, 7);
  TimedQueue<Packet> queue;
  queue.push(std::vector(4, used));
  queue.pop_to(queue.end());

  const Packet packet;
  GENERATE(true, false) ? queue.push(packet) : queue.push({&packet, 1});
  CHECK(queue.end()->time == kNever);
  CHECK(queue.end()->leg.next_port() == 0);
}

}  // namespace farsim
