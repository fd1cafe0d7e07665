#pragma once

#include "core/box.hpp"
#include "fixed/word_array.hpp"

namespace farsim {

/// Steps between neighbouring points in a dense array.
using Strides = Triple<std::int64_t>;

constexpr Strides x_fastest(const Int3& size) { return {1, size[0], std::int64_t{size[0]} * size[1]}; }

/// The words of a box within a periodic grid, addressed by their place in the whole grid.
/// The golden model holds whole grids in these, and a node its own parts.
class Subgrid {
 public:
  Subgrid() = default;
  /// Starts as zeros. The box must be no larger than the period.
  Subgrid(const Int3& period, const Box& box, int bits) { reset(period, box, bits); }
  static Subgrid whole(const Int3& size, int bits) { return {size, Box{{}, size}, bits}; }
  void reset(const Int3& period, const Box& box, int bits);

  const Box& box() const { return box_; }
  const Int3& period() const { return period_; }
  const WordArray& words() const { return words_; }
  WordArray& words() { return words_; }

  Word at(const Int3& point) const {
    return words_[flat_index({place(0, point[0]), place(1, point[1]), place(2, point[2])}, box_.size)];
  }

  // A `part` may wrap round the grid, even several times. The functions below throw if it has a point outside the box.

  void read(const Box& part, Word* dense, const Strides& strides) const;
  void write(const Box& part, const Word* dense, const Strides& strides, WriteMode mode);
  /// Replaces the contents of `packed` with the part's words, x fastest.
  void pack(const Box& part, WordArray& packed) const;
  /// Copies the part's words into `packed` from index `start` on. It must have room for them, and this grid's width.
  void pack_at(const Box& part, WordArray& packed, std::size_t start) const;
  /// Writes words [first, first + count) of a part that is packed from `start` on.
  void unpack(const Box& part, const WordArray& packed, std::uint32_t first, std::uint32_t count, WriteMode mode,
              std::size_t start = 0);

 private:
  int place(int axis, int coordinate) const {
    // Most coordinates are within one period of the box, and need no division.
    int offset = coordinate - box_.origin[axis];
    offset += offset < 0 ? period_[axis] : 0;
    offset -= offset >= period_[axis] ? period_[axis] : 0;
    if (static_cast<unsigned>(offset) < static_cast<unsigned>(box_.size[axis])) return offset;
    offset = wrap_index(offset, period_[axis]);
    if (offset >= box_.size[axis]) throw_outside(axis, coordinate);
    return offset;
  }
  [[noreturn]] void throw_outside(int axis, int coordinate) const;
  /// Calls visit(index in words_, index in a dense array) for each point of the part.
  template <class Visit>
  void walk(const Box& part, const Strides& strides, Visit visit) const;

  Int3 period_{1, 1, 1};
  Box box_;
  WordArray words_;
};

}  // namespace farsim
