#include "runtime/placement.hpp"

#include <cmath>

namespace farsim {

Distribution home_cells(const Plan& plan, int mesh, const Torus& torus) {
  Distribution cells = blocks_of(plan.grid(), torus);
  for (Box& box : cells) {
    if (mesh == 0 || box.empty()) continue;
    for (int axis : kAxes) {
      // On either mesh, an odd stencil moves the anchor up by half a spacing, and rounding by an eighth at most.
      const int points = plan.meshes[mesh].grid[axis];
      const double ratio = 1.0 * points / plan.grid()[axis];
      const auto first = static_cast<int>(std::floor((box.origin[axis] - 0.625) * ratio));
      const auto last = static_cast<int>(std::floor(box.end(axis) * ratio + 0.625));
      box = with_interval(box, axis, within_period({first, last + 1 - first}, points));
    }
  }
  return cells;
}

Placement::Placement(const Plan& plan, const Torus& torus, std::span<const Atom> atoms)
    : atoms_(torus.nodes()), meshes_(plan.meshes.size()) {
  homes_.reserve(atoms.size() / meshes_);
  for (const Atom& atom : on_mesh(atoms, 0, meshes_)) {
    Int3 place;
    for (int axis : kAxes) place[axis] = owner_of(atom.cell[axis], plan.grid()[axis], torus.size()[axis]);
    homes_.push_back(torus.node_at(place));
  }
  for (int mesh = 0; mesh < std::ssize(plan.meshes); ++mesh) {
    const Distribution cells = home_cells(plan, mesh, torus);
    const std::span<const Atom> own = on_mesh(atoms, mesh, meshes_);
    for (std::size_t i = 0; i < own.size(); ++i) {
      // A node's cells may lie across the grid's edge.
      const Int3& origin = cells[homes_[i]].origin;
      Int3& cell = atoms_[homes_[i]].emplace_back(own[i]).cell;
      for (int axis : kAxes)
        cell[axis] = origin[axis] + wrap_index(cell[axis] - origin[axis], plan.meshes[mesh].grid[axis]);
    }
  }
}

std::size_t Placement::most_atoms() const {
  std::size_t most = 0;
  for (const std::vector<Atom>& own : atoms_) most = std::max(most, own.size());
  return most / meshes_;
}

std::vector<AtomResult> Placement::collect(const Device& device) const {
  std::vector<AtomResult> results;
  results.reserve(meshes_ * homes_.size());
  std::vector<std::size_t> taken(atoms_.size());
  for (std::size_t mesh = 0; mesh < meshes_; ++mesh) {
    for (const NodeId home : homes_) results.push_back(device.results(home)[taken[home]++]);
  }
  return results;
}

}  // namespace farsim
