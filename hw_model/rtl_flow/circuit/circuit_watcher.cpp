#include "circuit/circuit_watcher.hpp"

#include <algorithm>

namespace farsim {

CircuitWatcher::CircuitWatcher(Circuit& circuit) : circuit_(circuit) {
  for (const VerilatedSignal& port : circuit.ports_) {
    if (port.name == "clk_i") continue;
    ports_.push_back({port.name, Port(port.data, port.bits), port.name.ends_with("_o"),
                      std::vector<std::uint32_t>((port.bits + 31) / 32)});
  }
  circuit.watcher_ = this;
}

std::uint32_t* CircuitWatcher::read_marks(std::string_view port) {
  const auto found = std::ranges::find(ports_, port, &WatchedPort::name);
  return found != ports_.end() && found->is_output ? found->read.data() : nullptr;
}

}  // namespace farsim
