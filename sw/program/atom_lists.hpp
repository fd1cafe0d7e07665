#pragma once

// What the nodes know about their atoms in a whole step. The lists hold from one migration to the next.

#include <memory>
#include <vector>

#include "fixed/pair.hpp"

namespace farsim {

/// A held atom, moved by whole cells. On a small torus or with a long cutoff, a node needs several images of one atom.
struct Image {
  std::int32_t slot = 0;  ///< In NodeAtoms::held.
  Triple<std::int16_t> cells;

  Separation position(const Record& atom, const Separation& period) const {
    return {atom[0] + cells[0] * period[0], atom[1] + cells[1] * period[1], atom[2] + cells[2] * period[2]};
  }
};

/// The images in a part of a home box, and the corners of a box around them.
struct Subbox {
  std::uint32_t first = 0;
  std::uint32_t end = 0;
  Separation low;
  Separation high;
};

/// All pairs between two subboxes, or within one. Pipelines keep the first, and the second's atoms stream past.
struct Tile {
  std::uint32_t stored = 0;
  std::uint32_t streamed = 0;
};

struct NodeAtoms {
  std::vector<std::int32_t> held;  ///< Its own atoms and the imported ones, in ascending order.
  std::vector<std::int32_t> home;  ///< The slots of its own.
  std::vector<std::int32_t> sent;  ///< The atoms of its messages, one message after another.
  std::vector<Image> images;
  std::vector<Subbox> subboxes;
  std::vector<std::vector<Tile>> tiles;  ///< For each PairOp.

  /// A receiver has this as a table for each message that it expects.
  std::size_t slot_of(std::int32_t atom) const { return std::ranges::lower_bound(held, atom) - held.begin(); }
};

struct AtomLists {
  std::shared_ptr<const NearFrame> frame;
  std::vector<bool> has_van_der_waals;  ///< By atom.
  Word reach = 0;                       ///< The cutoff, and the margin of both atoms.
  std::vector<NodeAtoms> nodes;
};

/// The square of the least distance between two boxes, which are given by their corners.
inline double squared_gap(const Separation& low, const Separation& high, const Separation& other_low,
                          const Separation& other_high) {
  double sum = 0;
  for (int axis : kAxes) {
    const auto gap =
        static_cast<double>(std::max({Word{0}, low[axis] - other_high[axis], other_low[axis] - high[axis]}));
    sum += gap * gap;
  }
  return sum;
}

}  // namespace farsim
