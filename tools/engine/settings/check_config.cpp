#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "settings/load.hpp"
#include "units/fft/fft.hpp"

namespace farsim {

void check_config(const Config& config) {
  const MachineConfig& machine = config.machine;
  if (product(machine.torus) > kMaxNodes) {
    throw InputError(fmt::format("machine.torus has {} nodes; the limit is {}", product(machine.torus), kMaxNodes));
  }
  if (config.method.grid && product(*config.method.grid) > kMaxGridPoints) {
    throw InputError(
        fmt::format("method.grid has {} points; the limit is {}", product(*config.method.grid), kMaxGridPoints));
  }
  if (std::ranges::count(machine.units.of<FftConfig>().radices, 4) > 0) {
    throw InputError("machine.fft.radices may hold 2, 3 and 5, not 4");
  }
  const int largest_packet = machine.link.largest_packet_bytes();
  if (machine.link.buffer_bytes < largest_packet) {
    throw InfeasibleError(
        fmt::format("machine.link.buffer_bytes is {}, but must hold one largest packet: raise it to {}",
                    machine.link.buffer_bytes, largest_packet));
  }
}

}  // namespace farsim
