#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "circuit/coverage.hpp"
#include "circuit/glue/verilated_top.hpp"
#include "circuit/port.hpp"
#include "circuit/toggles.hpp"

namespace farsim {

class CircuitWatcher;

/// One running copy of a verilated design, which has the inputs clk_i and rst_ni.
///
/// - A cycle is: set inputs, settle(), read outputs, tick().
/// - A failed assertion throws CheckError. So does a hang: too many ticks without made_progress().
/// - Registers and memories start as noise, which the seed decides.
class Circuit {
 public:
  /// `library` comes from verilate(). The circuit starts reset.
  explicit Circuit(const std::filesystem::path& library, std::uint64_t seed = 1,
                   const std::filesystem::path& waveform = {});

  /// Throws InputError if the design lacks it. Look ports up once, outside loops.
  Port port(std::string_view name) const;

  /// Holds the reset for a cycle, in which the inputs stay as they were, and then clears them.
  void reset();
  void settle();
  void tick();
  /// For a cycle whose outputs do not matter.
  void step() {
    settle();
    tick();
  }
  /// Ticks since the reset.
  std::int64_t cycle() const { return cycle_; }
  /// All ticks but those of resets.
  std::int64_t working_ticks() const { return working_ticks_; }
  void made_progress() { last_progress_ = cycle_; }

  struct Interruption {};
  /// Makes tick() throw Interruption after that many more cycles with progress; with 0, never.
  void interrupt_after(std::int64_t busy_cycles) { busy_cycles_left_ = busy_cycles; }

  Coverage coverage() const;
  /// From now on, of the inputs, and of every register and output in each instance.
  void watch_toggles();
  ToggleCoverage toggles() const { return toggles_.coverage(); }

 private:
  friend class CircuitWatcher;

  void evaluate(bool clock);

  std::string name_;
  std::unique_ptr<VerilatedTop> top_;
  std::vector<VerilatedSignal> ports_;
  ToggleWatcher toggles_;
  CircuitWatcher* watcher_ = nullptr;
  Port clock_;
  std::int64_t cycle_ = 0;
  std::int64_t last_progress_ = 0;
  std::int64_t working_ticks_ = 0;
  std::int64_t busy_cycles_left_ = 0;
};

}  // namespace farsim
