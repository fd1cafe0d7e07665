#pragma once

// Node memory's side of a transform: where the FFT unit's items find their operands and leave their results.

#include <array>
#include <optional>
#include <vector>

#include "memory/node_memory.hpp"

namespace farsim {

/// As rtl/fft/fft_pkg.sv numbers them.
enum class FftOp : std::uint8_t { radix2, radix3, radix5, fold, gain, mirror, twiddle };

/// Its words are places in LineStore::words.
struct FftItem {
  static constexpr int kUnused = -1;

  struct Step {
    std::array<int, 3> x{kUnused, kUnused, kUnused};
    Complex factor;
  };

  std::array<Step, 2> steps;
  bool inverse = false;
  int shift = 0;
  int first = kUnused;
  int second = kUnused;  ///< Where this is `first` too, `first` wins.
  int total = kUnused;
  std::optional<bool> overflows;  ///< By the golden kernel, where that can tell.
};

struct FftSweep {
  FftOp op = FftOp::radix2;
  bool waits = false;  ///< Whether it reads what the sweep before it writes.
  std::vector<FftItem> items;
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
