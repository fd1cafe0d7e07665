#pragma once

#include <span>
#include <vector>

#include "golden/plan.hpp"
#include "program/device.hpp"
#include "runtime/partition.hpp"

namespace farsim {

/// Where each node's atoms may be anchored on a mesh: the least box that serves any position in its home box.
Distribution home_cells(const Plan& plan, int mesh, const Torus& torus);

/// Sends each atom to its home node, and brings the results back in the input's order. The torus cuts the cell into
/// equal home boxes, whatever the grid. An atom's position counts as the first mesh holds it.
class Placement {
 public:
  Placement(const Plan& plan, const Torus& torus, std::span<const Atom> atoms);

  const std::vector<std::vector<Atom>>& atoms_by_node() const { return atoms_; }
  NodeId home_of(std::size_t atom) const { return homes_[atom % homes_.size()]; }
  std::size_t most_atoms() const;
  std::vector<AtomResult> collect(const Device& device) const;

 private:
  std::vector<std::vector<Atom>> atoms_;
  std::vector<NodeId> homes_;
  std::vector<std::int32_t> places_;  ///< Of each atom on each mesh, in its node's list.
  std::size_t meshes_;
};

}  // namespace farsim
