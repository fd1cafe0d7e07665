#include "cost/blocks.hpp"

#include <cmath>

#include "core/errors.hpp"
#include "cost/node_parts.hpp"
#include "units/memory_parts.hpp"
#include "units/stencil/stencil.hpp"

namespace farsim {
namespace {

using namespace parts;

class RouterKind : public BlockKind {
 public:
  RouterKind() : BlockKind("router", "torus_router") {}

  /// A packet is one word of the router, or several if it is very long. The word holds at least the route.
  BlockShape shape(const Config& config) const override {
    const LinkConfig& link = config.machine.link;
    constexpr int kRouteBits = 32;
    constexpr int kWidestWord = 1024;
    const int packet_bytes = link.largest_packet_bytes();
    const int words = ceil_div(8 * packet_bytes, kWidestWord);
    BlockShape shape{this,
                     {{"PacketBits", std::max(kRouteBits, ceil_div(8 * packet_bytes, words))},
                      {"Slots", link.buffer_slots() * words}}};
    if (link.has_output_queues()) shape.parameters["OutputQueues"] = 1;
    if (link.injection_turn > 0) shape.parameters["InjectionTurn"] = link.injection_turn;
    return shape;
  }

  Inventory inventory(const BlockShape& shape) const override {
    constexpr double kCrossPoints = 42;
    const double packet = shape("PacketBits");
    const double count = std::ceil(std::log2(shape("Slots") + 1));
    // Each packet's next port waits in a narrow queue beside it.
    const Inventory buffer = fifo_in_ram(packet, shape("Slots")) + fifo_in_ram(3, shape("Slots"));
    const Inventory credits = flip_flops(count) + 2 * adder(count) + comparator(count);
    const Inventory tap_and_injection = 3 * enabled_register(packet) + mux(packet);
    const Inventory cross_point = mask(packet) + incrementer(8) + enabled_register(1) + comparator(8);
    Inventory router = 6 * (2 * (buffer + credits) + tap_and_injection) + kCrossPoints * cross_point;
    if (shape.parameters.contains("InjectionTurn")) {
      const double turn = std::ceil(std::log2(shape("InjectionTurn") + 1));
      router = router + 6 * (enabled_register(turn + 1) + incrementer(turn));
    }
    if (!shape.parameters.contains("OutputQueues")) return router;
    // A queued packet has its virtual channel with it.
    return router + 6 * (fifo_in_ram(packet + 1, 2 * shape("Slots")) + mux(packet + 1));
  }
};

}  // namespace

const BlockKind& router_block_kind() {
  static const RouterKind kind;
  return kind;
}

const BlockKind& block_kind_named(std::string_view name) {
  std::vector<const BlockKind*> kinds{&table_block_kind(), &receiver_block_kind(), &router_block_kind(),
                                      &node_block_kind()};
  kinds.insert(kinds.end(), unit_kinds().begin(), unit_kinds().end());
  for (const BlockKind* kind : kinds) {
    if (kind->name == name) return *kind;
  }
  throw InputError("there is no block \"" + std::string(name) + '"');
}

}  // namespace farsim
