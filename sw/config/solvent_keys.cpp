#include "config/declare.hpp"

namespace farsim {

void declare_solvent_keys(KeyList& keys) {
  constexpr Range kPermittivity{1, 1e4};
  keys.add([](Config& c) { return &c.solvent.inside; },
           {"solvent.inside", "1.0", kPermittivity, "", "`solvate`: the permittivity within the molecule"});
  keys.add([](Config& c) { return &c.solvent.outside; },
           {"solvent.outside", "80.0", kPermittivity, "", "the solvent's permittivity"});
  keys.add(
      [](Config& c) { return &c.solvent.shell; },
      {"solvent.shell", "0.2", {1e-3, 4}, "radii", "the solvent sets in over this distance beyond an atom's radius"});
  keys.add(
      [](Config& c) { return &c.solvent.spacing; },
      {"solvent.spacing", "auto", {1e-3, 10}, "Å", "of the mesh; from the depth of the shallowest charge unless set"});
  keys.add([](Config& c) { return &c.solvent.tolerance; },
           {"solvent.tolerance", "1e-5", {1e-14, 0.5}, "", "BiCGStab ends at this residual, as a share of the first"});
  keys.add([](Config& c) { return &c.solvent.max_iterations; },
           {"solvent.max_iterations", "300", {1, 1e5}, "", "a solution that needs more fails the run"});
}

}  // namespace farsim
