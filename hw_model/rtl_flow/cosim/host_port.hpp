#pragma once

#include <functional>

#include "circuit/circuit.hpp"
#include "image/node_image.hpp"

namespace farsim {

/// The host's end of the port of rtl/node/torus_node.sv. It ticks the circuit while it works.
class HostPort {
 public:
  explicit HostPort(Circuit& circuit);

  void write(std::span<const HostWrite> writes);
  /// Reads from one table, and calls visit(number of the read, response).
  void read(std::span<const std::uint32_t> addresses, const std::function<void(std::size_t, const Port&)>& visit);

  struct Status {
    bool is_done = false;
    bool overflowed = false;  ///< A word did not fit, or a sum wrapped on its way.
    bool counter_overran = false;
    bool had_stray_packet = false;
  };
  Status status();
  /// Copies the node's buffers and results into `memory`.
  void read_back(const ProgramMap& map, const NodeImage& image, NodeMemory& memory, int force_bits);

 private:
  /// Returns whether the port took it.
  bool offer(bool is_write, std::uint32_t address, std::uint64_t data);

  Circuit& circuit_;
  Port valid_, ready_, write_, address_, data_, response_valid_, response_;
};

}  // namespace farsim
