#pragma once

// What passes between farsim and a shared object that holds one verilated design.

#include <string>
#include <vector>

namespace farsim {

/// Verilator keeps a signal in the least of 8, 16, 32 and 64 bits that holds it, or else in 32-bit words.
struct VerilatedSignal {
  std::string name;
  void* data;
  int bits;
};

class VerilatedTop {
 public:
  virtual ~VerilatedTop() = default;
  virtual std::vector<VerilatedSignal> ports() = 0;
  /// Those that the build made public, but for arrays, with the path of their instance.
  virtual std::vector<VerilatedSignal> public_signals() = 0;
  /// Takes half a cycle. Throws std::runtime_error if an assertion fails.
  virtual void evaluate() = 0;
  virtual void write_coverage(const char* path) = 0;
};

/// The object exports this as farsim_make_top. Only one that was built for waveforms uses the path.
/// The seed of the start state is positive.
using MakeVerilatedTop = VerilatedTop*(const char* waveform_path, int seed);

}  // namespace farsim
