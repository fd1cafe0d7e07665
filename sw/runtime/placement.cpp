#include "runtime/placement.hpp"

#include <cmath>

#include "core/buckets.hpp"
#include "golden/convert.hpp"

namespace farsim {
namespace {

/// One axis of the cell, in the steps in which a mesh holds positions.
class Ruler {
 public:
  Ruler(const Plan& plan, int mesh, int axis)
      : table_(plan.kernels->spreads[mesh].weights),
        axis_(axis),
        points_(plan.meshes[mesh].grid[axis]),
        within_cell_(plan.meshes[mesh].within_cell) {}

  bool within_cell() const { return within_cell_; }

  Word steps() const { return Word{points_} << table_.position_bits; }
  Word position_of(const Atom& atom) const { return farsim::position_of(atom, axis_, table_, points_); }
  /// The anchors of the positions from `first` to `last`, both included.
  Interval anchors(Word first, Word last) const {
    const auto anchor = [&](Word at) { return static_cast<int>((at + anchor_offset(table_)) >> table_.position_bits); };
    return within_period({anchor(first), anchor(last) + 1 - anchor(first)}, points_);
  }
  /// The same where stencils stay within their cells, for positions on a ruler of `steps`.
  Interval cell_anchors(Word first, Word last, Word steps) const {
    const int order = table_.support;
    const int cells = points_ / order;
    const auto anchor = [&](Word at) {
      return cell_anchor(static_cast<int>((at + steps) * cells / steps) - cells, order);
    };
    return within_period({anchor(first), anchor(last) + 1 - anchor(first)}, points_);
  }

 private:
  const WeightTable& table_;
  int axis_;
  int points_;
  bool within_cell_;
};

/// The anchors on `own` of the atoms whose position on the first mesh lies in one of `ring` equal parts, or within
/// `margin` of it. That is a share of the cell.
Interval home_anchors(const Ruler& first_mesh, const Ruler& own, int place, int ring, double margin) {
  const auto beyond = static_cast<Word>(std::min(margin, 1.0) * static_cast<double>(first_mesh.steps()));
  const Word first = ceil_div<Word>(place * first_mesh.steps(), ring) - beyond;
  const Word end = ceil_div<Word>((place + 1) * first_mesh.steps(), ring) + beyond;
  if (first == end) return {};
  if (own.within_cell()) return own.cell_anchors(first, end - 1, first_mesh.steps());
  if (own.steps() == first_mesh.steps()) return own.anchors(first, end - 1);
  // Each mesh rounds the true position to its own steps. The slack is for the error of doing that in double.
  constexpr double kSlack = 0.01;
  const double ratio = static_cast<double>(own.steps()) / static_cast<double>(first_mesh.steps());
  const auto rounded = [&](Word face, double slack) {
    return static_cast<Word>(std::floor((static_cast<double>(face) - 0.5) * ratio + 0.5 + slack));
  };
  return own.anchors(rounded(first, -kSlack), rounded(end, kSlack));
}

}  // namespace

Distribution home_cells(const Plan& plan, int mesh, const Torus& torus) {
  Distribution cells;
  for_each_point(Box{{}, torus.size()}, [&](const Int3& place) {
    Box& box = cells.emplace_back();
    for (int axis : kAxes)
      box = with_interval(box, axis,
                          home_anchors({plan, 0, axis}, {plan, mesh, axis}, place[axis], torus.size()[axis],
                                       plan.home_margin / plan.lengths[axis]));
  });
  return cells;
}

Placement::Placement(const Plan& plan, const Torus& torus, std::span<const Atom> atoms)
    : atoms_(torus.nodes()), meshes_(plan.meshes.size()) {
  const std::array<Ruler, 3> rulers{{{plan, 0, 0}, {plan, 0, 1}, {plan, 0, 2}}};
  homes_.reserve(atoms.size() / meshes_);
  for (const Atom& atom : on_mesh(atoms, 0, meshes_)) {
    Int3 place;
    for (int axis : kAxes)
      place[axis] = static_cast<int>(rulers[axis].position_of(atom) * torus.size()[axis] / rulers[axis].steps());
    homes_.push_back(torus.node_at(place));
  }
  places_.resize(atoms.size());
  for (int mesh = 0; mesh < std::ssize(plan.meshes); ++mesh) {
    const Distribution cells = home_cells(plan, mesh, torus);
    const Int3& grid = plan.meshes[mesh].grid;
    const std::span<const Atom> own = on_mesh(atoms, mesh, meshes_);
    // A node's cells may lie across the grid's edge.
    const auto offset = [&](std::size_t i, int axis) {
      return wrap_index(own[i].cell[axis] - cells[homes_[i]].origin[axis], grid[axis]);
    };
    std::vector<std::int32_t> planes(own.size());
    for (std::size_t i = 0; i < own.size(); ++i) planes[i] = offset(i, 2);
    const Buckets by_plane(planes, grid[2]);
    for (const std::int32_t i : by_plane.order) {
      std::vector<Atom>& held = atoms_[homes_[i]];
      places_[mesh * own.size() + i] = static_cast<std::int32_t>(held.size());
      held.emplace_back(own[i]).cell = cells[homes_[i]].origin + Int3{offset(i, 0), offset(i, 1), offset(i, 2)};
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
  results.reserve(places_.size());
  for (std::size_t atom = 0; atom < places_.size(); ++atom)
    results.push_back(device.results(home_of(atom))[places_[atom]]);
  return results;
}

}  // namespace farsim
