#pragma once

// How rtl/fft/fft_feeder.sv works through a task. Its model and the node's image both follow this.

#include <optional>

#include "memory/banks.hpp"
#include "program/program.hpp"
#include "units/fft/items.hpp"

namespace farsim {

/// A word in a lane's store: the lane's output that wrote it, and where.
struct FftSource {
  static constexpr std::array kLoaded{2, 1};  ///< For the first point of a loaded pair, and the second.
  static constexpr int kZero = 3;

  int output = kZero;
  int slot = 0;
};

/// One step of an item, or without an op the store of x[0].
struct FftInstruction {
  static constexpr int kMostAhead = 30;

  std::optional<FftOp> op;
  bool ends_item = false;
  int ahead = kMostAhead;  ///< How many earlier items may still be in the unit.
  std::array<FftSource, 3> x;
  std::array<int, 3> results{FftItem::kUnused, FftItem::kUnused, FftItem::kUnused};  ///< A slot for each output.
  Complex factor;
  bool inverse = false;
  int shift = 0;
};

struct FftMicrocode {
  std::vector<FftInstruction> butterflies;  ///< Only those that a stored point needs.
  std::vector<FftInstruction> stores;
};

/// The lines that the lanes take together.
struct FftBatch {
  std::vector<Int3> lines;
  /// The addresses of each line's real and imaginary word, at the first point of each box.
  std::vector<std::int64_t> inputs;
  std::vector<std::int64_t> outputs;
  std::uint64_t mirrored_passes = 0;  ///< A bit for each pass that mirrors some line, and so all.
};

/// The points that a box has of each line.
struct LinePoints {
  std::vector<int> points;  ///< In the box's order.
  std::int64_t step = 0;    ///< From one's address to the next's.

  /// They are loaded two at a time.
  std::int64_t pairs() const { return ceil_div<std::int64_t>(std::ssize(points), 2); }
};

/// A task's lines, in batches.
struct FftBatches {
  FftBatches(const Program& program, const NodeProgram& node, const TransformOp& operation, int lanes, int banks);

  /// The code of a batch's lines differs only in shifts, and in the factors of gains and mirrors.
  FftMicrocode microcode(const FftBatch& batch, const Int3& line) const;

  const TransformKernel& kernel;
  LinePoints loaded;
  LinePoints stored;
  std::vector<FftBatch> batches;
};

}  // namespace farsim
