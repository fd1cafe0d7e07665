#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "synthesis/cell_library.hpp"

namespace farsim {

/// Runs a mapped netlist cycle by cycle, and adds up the load on each net that changes.
///
/// - A net's load is that of the cells' pins on it. Wires, the clock and the inside of a ram have none.
/// - Gates have no delay, so there are no glitches.
/// - Every register and ram starts as zeros.
class GateSimulator {
 public:
  /// Takes the text of mapped_netlist(). Throws InputError for a cell that it cannot run.
  GateSimulator(const std::string& netlist, const CellLibrary& library);

  void set(const std::string& port, int bit, bool value) { values_[ports_.at(port)[bit]] = value ? 1 : 0; }
  bool get(const std::string& port, int bit) const { return values_[ports_.at(port)[bit]] != 0; }
  void settle();
  void tick();

  double switched_femtofarads() const { return switched_; }

 private:
  using Net = std::uint32_t;
  using Nets = std::vector<Net>;

  /// A gate, or the next state of a flip-flop.
  struct Function {
    Nets inputs;
    std::uint32_t table;
    Net output;
  };
  struct Ram {
    std::map<std::string, Nets> ports;
    std::vector<std::uint8_t> bits;
  };

  std::uint32_t number_on(const Nets& nets) const;
  std::uint8_t value_of(const Function& function) const { return function.table >> number_on(function.inputs) & 1; }
  void sort_gates();

  std::map<std::string, Nets> ports_;
  std::vector<Function> gates_;  ///< Each after those that drive it.
  std::vector<Function> flip_flops_;
  std::vector<Ram> rams_;
  std::vector<double> loads_;
  std::vector<std::uint8_t> values_;
  std::vector<std::uint8_t> settled_;  ///< The values at the last settle().
  double switched_ = 0;
};

}  // namespace farsim
