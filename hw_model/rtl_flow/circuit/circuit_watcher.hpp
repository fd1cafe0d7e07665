#pragma once

#include "circuit/circuit.hpp"

namespace farsim {

/// While it lives, it follows what a driver does with a circuit, through the ports that are looked up after it was
/// made.
class CircuitWatcher {
 public:
  explicit CircuitWatcher(Circuit& circuit);
  virtual ~CircuitWatcher() { circuit_.watcher_ = nullptr; }
  CircuitWatcher(const CircuitWatcher&) = delete;
  CircuitWatcher& operator=(const CircuitWatcher&) = delete;

  /// Where an output marks the bits that are read. Null for an input.
  std::uint32_t* read_marks(std::string_view port);
  virtual void before_edge() = 0;

 protected:
  struct WatchedPort {
    std::string name;
    Port value;  ///< Reading this marks nothing.
    bool is_output = false;
    std::vector<std::uint32_t> read;  ///< The bits that the driver has read since the watcher cleared them.
  };

  Circuit& circuit_;
  std::vector<WatchedPort> ports_;  ///< All but the clock.
};

}  // namespace farsim
