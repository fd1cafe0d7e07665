#pragma once

// Node memory's side of a transform: where the FFT unit's items find their operands and leave their results.

#include <optional>
#include <vector>

#include "memory/node_memory.hpp"
#include "units/fft/items.hpp"

namespace farsim {

struct FftSweep {
  FftOp op = FftOp::radix2;
  bool waits = false;  ///< Whether it reads what the sweep before it writes.
  std::vector<FftItem> items;
  std::vector<std::optional<bool>> overflows{};  ///< By item. Empty if the golden kernel cannot tell.
};

/// The lines of one task, with room for each pass to write beside what it reads, and the sweeps that transform them.
class LineStore {
 public:
  /// Reads the task's input.
  LineStore(const TransformOp& operation, NodeMemory& memory);
  /// Writes its output, once the sweeps have run.
  void finish() const;
  /// Whether the sweeps have left what the golden kernel gives.
  bool has_golden_words() const;
  /// The place in `words` from which that word of the output comes.
  int source_of(std::size_t index) const;

  std::vector<Complex> words;
  std::vector<FftSweep> sweeps;

 private:
  struct Line {
    Int3 place;
    int now;                        ///< Where it starts in `words`, after the passes so far.
    int next;                       ///< Where the next pass puts it.
    std::vector<Complex> golden{};  ///< After the passes so far.
  };

  void add_pass(std::size_t pass);
  void run_golden(const FftPass& pass, Line& line);

  const TransformKernel* kernel_;
  Subgrid* output_;
  std::vector<Line> lines_;
  std::vector<std::optional<bool>> overflows_;  ///< By place, in the latest pass.
};

}  // namespace farsim
