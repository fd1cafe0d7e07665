#pragma once

// How rtl/convolution/convolution_feeder.sv works through a task. Its model and the node's image both follow this.

#include <vector>

#include "memory/banks.hpp"
#include "program/program.hpp"

namespace farsim {

/// The lanes of the convolution unit, as a tile of outputs. Multipliers that fill no whole position are not used.
struct TileShape {
  TileShape(int multipliers, int banks)
      : lines(std::min(multipliers, banks)), positions(multipliers / lines), banks(banks) {}

  int lines;
  int positions;
  int banks;
};

/// Evenly spaced taps of one row, over which two windows of input planes slide apart.
struct Sweep {
  std::size_t row = 0;
  int first_tap = 0;
  int taps = 0;  ///< None if the tile has no taps in this task, and only its sums move.
  bool uses_upper = true;
  bool uses_lower = false;
  int upper_plane = 0;  ///< The place on the axis that each window takes first.
  int lower_plane = 0;
};

/// Outputs `kernel.up` apart on each line, which take the same taps.
struct PositionGroup {
  int first = 0;
  int count = 0;
  std::vector<Sweep> sweeps;

  /// Each sweep has one for each tap, after filling its windows.
  int turns_of(const Sweep& sweep) const { return count - 1 + std::max(1, sweep.taps); }
};

/// A task's tiles: each group of lines with each group of positions.
struct ConvolutionTiles {
  ConvolutionTiles(const Program& program, const NodeProgram& node, const ConvolveOp& operation,
                   const TileShape& shape);

  /// The words that some lines have in the input box's first plane, for one row of taps.
  std::vector<std::int64_t> inputs(std::span<const Int3> lines, std::size_t row) const;
  /// The same in the output box.
  std::vector<std::int64_t> outputs(std::span<const Int3> lines) const;

  const ConvolutionKernel& kernel;
  Box input;
  Box output;
  Int3 input_period;
  Traversal input_traversal;
  Traversal output_traversal;
  std::vector<std::vector<Int3>> line_groups;  ///< A line is its point in the output's first plane.
  std::vector<PositionGroup> position_groups;
};

}  // namespace farsim
