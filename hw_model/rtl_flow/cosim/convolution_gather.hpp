#pragma once

#include <vector>

#include "memory/node_memory.hpp"

namespace farsim {

/// What memory gives one lane for one multiply.
struct TapOperands {
  Word upper = 0;
  Word lower = 0;
  Word tap = 0;
};

/// Node memory's side of a convolution task: it turns the unit's output and slot numbers into words.
class ConvolutionGather {
 public:
  ConvolutionGather(const ConvolveOp& operation, NodeMemory& memory);

  const ConvolutionKernel& kernel() const { return *kernel_; }
  std::int64_t outputs() const { return std::ssize(points_); }
  std::int64_t slots() const { return std::ssize(slots_); }

  TapOperands operands(std::int64_t output, std::int64_t slot) const;
  /// The output's place among the words of its buffer.
  std::size_t word_index(std::int64_t output) const;

 private:
  /// The nth tap of a row that meets an input, above the output, below it or both.
  struct Slot {
    const TapRow* row;
    int nth;
    bool upper;
    bool lower;
  };

  const ConvolutionKernel* kernel_;
  const Subgrid* input_;
  Box box_;
  TapRange taps_;
  std::vector<Int3> points_;  ///< In the order of NodeMemory::sums.
  std::vector<Slot> slots_;
};

}  // namespace farsim
