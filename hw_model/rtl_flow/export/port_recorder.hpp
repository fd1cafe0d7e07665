#pragma once

#include "circuit/circuit_watcher.hpp"
#include "export/hex.hpp"

namespace farsim {

/// Writes down a circuit's ports in each cycle, while a driver works it. It knows nothing of their meaning.
///
/// Of an output, only the bits that the driver has read in that cycle count: those are the ones that its trial checked.
/// The rest may be noise from the start state. In case a driver reads some of that too, a twin with another start state
/// gets the same inputs, and an output does not count in a cycle in which the two disagree.
class PortRecorder final : public CircuitWatcher {
 public:
  struct Track {
    std::string name;
    int bits = 0;
    bool is_output = false;
    std::string values;  ///< A line of hex for each cycle. In an output, the bits that do not count are zero.
    std::string masks;   ///< Of an output: the bits that count.
  };

  PortRecorder(Circuit& circuit, Circuit& twin);

  /// Records from the next cycle, which must be a reset, until an output has counted in that many.
  void record_trial(std::int64_t checked_cycles);

  /// All ports but the clock.
  const std::vector<Track>& tracks() const { return tracks_; }
  std::int64_t cycles() const { return cycles_; }
  std::int64_t checked_cycles() const { return checked_cycles_; }
  std::int64_t checked_bits() const { return checked_bits_; }

 private:
  void before_edge() override;
  static void record_input(Track& track, const Port& own, const Port& twin);
  void record_output(Track& track, WatchedPort& own, const Port& twin);

  Circuit& twin_;
  std::vector<Track> tracks_;  ///< By port, as are the twin's.
  std::vector<Port> twin_ports_;
  std::int64_t cycles_ = 0;
  std::int64_t checked_cycles_ = 0;
  std::int64_t last_checked_cycle_ = 0;
  std::int64_t checked_bits_ = 0;
};

}  // namespace farsim
