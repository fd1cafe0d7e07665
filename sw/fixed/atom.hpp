#pragma once

#include <array>
#include <span>

#include "core/box.hpp"
#include "fixed/word.hpp"

namespace farsim {

/// An atom as a node holds it.
struct Atom {
  Int3 cell;                       ///< The grid point that anchors its stencil, and so picks its home node.
  Triple<std::uint32_t> fraction;  ///< The offset from the anchor, in 2^-position_bits spacings.
  std::int32_t charge = 0;
};

/// What interpolation returns for an atom: its charge times the field and the potential, in force_bits.
struct AtomResult {
  Triple<Word> force;
  Word energy = 0;
  bool operator==(const AtomResult&) const = default;
};

/// An atom in the near part: x, y, z and its charge, or its force and twice its energy.
using Record = std::array<Word, 4>;

/// One mesh's part of a list of atoms or results. The list holds every atom once for each mesh, mesh by mesh.
template <class T>
std::span<T> on_mesh(std::span<T> list, int mesh, std::size_t meshes) {
  return list.subspan(list.size() / meshes * mesh, list.size() / meshes);
}

/// All points that the stencils of atoms anchored in `cells` touch.
constexpr Box stencil_cover(const Box& cells, int support) {
  if (cells.empty()) return {};
  const int before = (support - 1) / 2;
  return {cells.origin - Int3{before, before, before}, cells.size + Int3{support - 1, support - 1, support - 1}};
}

}  // namespace farsim
