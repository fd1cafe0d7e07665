#pragma once

#include <vector>

#include "fixed/atom.hpp"
#include "fixed/subgrid.hpp"
#include "fixed/weight_table.hpp"

namespace farsim {

/// A dense copy of all points that some atoms' stencils touch. It does not wrap, so each stencil row is contiguous,
/// and it ends in padding, so a vector may run past any row.
class StencilPatch {
 public:
  StencilPatch(const Box& cells, int support)
      : first_cell_(cells.origin), box_(stencil_cover(cells, support)), words_(box_.points() + kRowAlignment) {}

  const Box& box() const { return box_; }
  Strides strides() const { return x_fastest(box_.size); }
  Word* data() { return words_.data(); }
  Word* corner_of(const Atom& atom) { return data() + flat_index(atom.cell - first_cell_, box_.size); }

 private:
  Int3 first_cell_;
  Box box_;
  std::vector<Word> words_;
};

}  // namespace farsim
