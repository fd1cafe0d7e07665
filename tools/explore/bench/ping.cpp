#include "bench/ping.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "network/simulation.hpp"
#include "program/packet_format.hpp"

namespace farsim {
namespace {

Int3 place_at_distance(const Int3& torus, int hops) {
  const int diameter = torus[0] / 2 + torus[1] / 2 + torus[2] / 2;
  if (diameter == 0) throw InputError("a message needs two nodes, but machine.torus is 1x1x1");
  if (hops < 1 || hops > diameter) {
    throw InputError(fmt::format("--hops is {}, but a {} torus allows 1 to {}", hops, to_string(torus), diameter));
  }
  Int3 place;
  for (const int axis : kAxes) {
    place[axis] = std::min(hops, torus[axis] / 2);
    hops -= place[axis];
  }
  return place;
}

struct LastArrival : PacketSink {
  void receive(std::span<const Arrival> arrivals) override { time = arrivals.back().time; }
  Time time{};
};

}  // namespace

PingResult ping(const MachineConfig& machine, const PingOptions& options) {
  constexpr int kMaxBytes = 1 << 24;
  if (options.payload_bytes < 1 || options.payload_bytes > kMaxBytes) {
    throw InputError(fmt::format("--bytes is {}, but must be 1 to {}", options.payload_bytes, kMaxBytes));
  }
  const PacketFormat format(machine.link, options.payload_bytes, 8);
  Transfer transfer;
  transfer.route = Route::to(Torus(machine.torus).node_at(place_at_distance(machine.torus, options.hops)));
  transfer.packets = format.packets();
  transfer.packet_bytes = format.packet_bytes();
  transfer.last_packet_bytes = format.last_packet_bytes();

  Simulation simulation;
  Network network(machine);
  LastArrival last;
  network.attach(transfer.route.destination, last);
  network.send(transfer, Simulation::now());
  simulation.run();
  return {last.time, network.traffic()};
}

}  // namespace farsim
