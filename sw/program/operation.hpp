#pragma once

// What a task can ask of a unit. Each operation covers the node's whole part of the buffer that it names.

#include <array>
#include <cstdint>
#include <variant>

#include "fixed/convolution.hpp"

namespace farsim {

/// An index into Program::buffers.
using BufferId = std::uint16_t;

/// Uses no unit: the task only sends its messages.
struct ForwardOp {
  bool operator==(const ForwardOp&) const = default;
};

/// Adds the node's atoms to `output`.
struct SpreadOp {
  BufferId output = 0;
  int mesh = 0;
  /// With any planes, only the atoms anchored in those z planes, counted from the first of the node's atom_cells.
  int first_plane = 0;
  int planes = 0;

  bool operator==(const SpreadOp&) const = default;
};

/// Gives the node's atoms their forces.
struct InterpolateOp {
  BufferId input = 0;
  int mesh = 0;

  bool operator==(const InterpolateOp&) const = default;
};

/// Adds some taps' products to the node's exact sums for this kernel. With `last`, it then rounds them into `output`.
struct ConvolveOp {
  int kernel = 0;
  BufferId input = 0;
  BufferId output = 0;
  TapRange taps;
  bool last = true;

  bool operator==(const ConvolveOp&) const = default;
};

struct TransformOp {
  int kernel = 0;
  BufferId input = 0;
  BufferId output = 0;

  bool operator==(const TransformOp&) const = default;
};

/// Writes the sum of `input` to the one word of `total`.
struct SumOp {
  BufferId input = 0;
  BufferId total = 0;
  int kernel = 0;

  bool operator==(const SumOp&) const = default;
};

/// Adds the kernel's offset for the sum in `total` to every word of `output`.
struct OffsetOp {
  BufferId total = 0;
  BufferId output = 0;
  int kernel = 0;

  bool operator==(const OffsetOp&) const = default;
};

/// Adds the forces of one of the node's lists of pairs to its atoms' records.
struct PairOp {
  int list = 0;  ///< An index into NodeAtoms::tiles.

  bool operator==(const PairOp&) const = default;
};

/// Work for the general cores, by its counts. It changes no word.
struct CoreOp {
  std::int32_t items = 0;  ///< The pieces that cores can take side by side: terms, or groups of constrained atoms.
  std::int32_t atoms = 0;
  std::int32_t constraints = 0;
  std::int32_t terms = 0;

  bool operator==(const CoreOp&) const = default;
};

/// The instruction set. Each operation but ForwardOp is run by one unit of hw_model/units.
using Operation =
    std::variant<ForwardOp, SpreadOp, InterpolateOp, ConvolveOp, TransformOp, SumOp, OffsetOp, PairOp, CoreOp>;

}  // namespace farsim
