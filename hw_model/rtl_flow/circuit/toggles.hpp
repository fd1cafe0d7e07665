#pragma once

#include <string>
#include <vector>

#include "circuit/glue/verilated_top.hpp"
#include "circuit/port.hpp"

namespace farsim {

/// A bit has toggled when it has both risen and fallen.
struct ToggleCoverage {
  std::int64_t bits = 0;
  std::int64_t toggled = 0;
  std::vector<std::string> missed;  ///< As "path.signal[high:low]".

  void add(const ToggleCoverage& other);
  double percent() const;
};

/// Watches signals from cycle to cycle. One that has toggled in all its bits costs no more time.
class ToggleWatcher {
 public:
  ToggleWatcher() = default;
  explicit ToggleWatcher(std::vector<VerilatedSignal> signals);

  void sample();
  ToggleCoverage coverage() const;

 private:
  /// Up to 64 bits of a signal.
  struct Slice {
    Port value;
    std::size_t signal = 0;
    int first_bit = 0;
    std::uint64_t last = 0;
    std::uint64_t yet_to_rise = 0;
    std::uint64_t yet_to_fall = 0;
  };

  std::vector<VerilatedSignal> signals_;
  std::vector<Slice> unfinished_;
};

}  // namespace farsim
