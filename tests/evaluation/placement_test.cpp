#include "runtime/placement.hpp"

#include <catch2/catch.hpp>
#include <set>

#include "golden/convert.hpp"
#include "support/runs/runs.hpp"

namespace farsim::test {
namespace {

TEST_CASE("an atom's home is the equal box that holds it, and a node's cells are those that its atoms can have") {
  const std::string grid = GENERATE("12x12x12", "13x10x9", "3x4x5");
  const std::string support = GENERATE("4", "5");
  CAPTURE(grid, support);
  const Vec3 lengths{13, 14, 15};
  const Torus torus({4, 7, 6});
  const System system = scattered_charges(3000, lengths, 1);
  const Config config = config_with({"method.grid=" + grid, "method.spread.support=" + support, "method.cutoff=12"});
  const Plan plan = plan_for(resolve_for_machine(config, system), system);
  const Placement placement(plan, torus, quantize_atoms(plan, system.positions, system.charges));

  int misplaced = 0;
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    Int3 place;
    for (int axis : kAxes) {
      const double boxes = system.positions[atom][axis] / lengths[axis] * torus.size()[axis];
      place[axis] = wrap_index(static_cast<int>(std::floor(boxes)), torus.size()[axis]);
    }
    misplaced += placement.home_of(atom) == torus.node_at(place) ? 0 : 1;
  }
  CHECK(misplaced == 0);

  const Distribution cells = home_cells(plan, 0, torus);
  for (int axis : kAxes) {
    // Of the nodes at each place along the axis: the anchors that they allow, and those that their atoms have.
    std::set<std::pair<int, int>> allowed;
    std::set<std::pair<int, int>> used;
    for (NodeId node = 0; node < torus.nodes(); ++node) {
      const int place = torus.place_of(node)[axis];
      for (int cell = cells[node].origin[axis]; cell < cells[node].end(axis); ++cell) allowed.emplace(place, cell);
      for (const Atom& atom : placement.atoms_by_node()[node]) used.emplace(place, atom.cell[axis]);
    }
    CHECK(used == allowed);
  }
}

}  // namespace
}  // namespace farsim::test
