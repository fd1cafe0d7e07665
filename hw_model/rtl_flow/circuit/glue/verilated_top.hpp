#pragma once

// What passes between farsim and a shared object that holds one verilated design.

#include <vector>

namespace farsim {

/// Verilator keeps a port in the least of 8, 16, 32 and 64 bits that holds it, or else in 32-bit words.
struct VerilatedPort {
  const char* name;
  void* data;
  int bits;
};

class VerilatedTop {
 public:
  virtual ~VerilatedTop() = default;
  virtual std::vector<VerilatedPort> ports() = 0;
  /// Takes half a cycle. Throws std::runtime_error if an assertion fails.
  virtual void evaluate() = 0;
  virtual void write_coverage(const char* path) = 0;
};

/// The object exports this as farsim_make_top. Only one that was built for waveforms uses the path.
using MakeVerilatedTop = VerilatedTop*(const char* waveform_path);

}  // namespace farsim
