#include "config/declare.hpp"
#include "core/limits.hpp"

namespace farsim {

void declare_method_keys(KeyList& keys) {
  keys.add_choice([](Config& c) { return &c.method.name; },
                  {"method.name", "useries", {}, "", "how 1/r is split, and how its far part is summed"}, kMethodNames);
  keys.add_choice([](Config& c) { return &c.method.solver; },
                  {"method.solver", "auto", {}, "", "the grid phase; convolution for the u-series unless set"},
                  kSolverNames);
  keys.add_choice(
      [](Config& c) { return &c.method.layout; },
      {"method.layout", "auto", {}, "", "which nodes do the solver's work: changes the time, never the bits"},
      kLayoutNames);
  keys.add([](Config& c) { return &c.method.cutoff; },
           {"method.cutoff", "9.0", {0.5, 100}, "Å", "range of the near part"});
  keys.add(
      [](Config& c) { return &c.method.sigma; },
      {"method.sigma", "auto", {0.05, 100}, "Å", "Ewald splitting: the near kernel is erfc(r / (sqrt(2) sigma)) / r"});
  keys.add([](Config& c) { return &c.method.shift_near; },
           {"method.shift_near", "false", {}, "", "Ewald splitting: shift the near energy to zero at the cutoff"});
  keys.add(
      [](Config& c) { return &c.method.wave_limit; },
      {"method.wave_limit", "auto", {0, 100}, "1/Å", "ewald: the longest wave vector summed; converged unless set"});
  keys.add([](Config& c) { return &c.method.wave_index_limit; },
           {"method.wave_index_limit",
            "auto",
            {0, kMaxGridSide},
            "",
            "ewald: the highest wave index summed along each axis"});
  keys.add([](Config& c) { return &c.method.base; },
           {"method.base", "2.0", {1.15, 4}, "", "u-series: ratio of the widths of successive Gaussians"});
  keys.add_choice([](Config& c) { return &c.method.construction; },
                  {"method.construction", "c1", {}, "", "u-series: smoothness at the cutoff"}, kConstructionNames);
  keys.add(
      [](Config& c) { return &c.method.terms; },
      {"method.terms", "auto", {1, kMaxTerms}, "", "u-series: Gaussians in the far part; from the cell unless set"});
  keys.add([](Config& c) { return &c.method.tap_tolerance; },
           {"method.tap_tolerance",
            "1e-7",
            {0, 0.5},
            "",
            "a term's taps end where they fall below this share of its largest"});
  keys.add([](Config& c) { return &c.method.levels; },
           {"method.levels", "auto", {1, kMaxLevels}, "", "msm: grids in the hierarchy; from the cell unless set"});
  keys.add([](Config& c) { return &c.method.smoothness; },
           {"method.smoothness",
            "auto",
            {1, kMaxSmoothness},
            "",
            "msm: continuous derivatives of the splitting at the cutoff"});
  keys.add([](Config& c) { return &c.method.multigrid_tolerance; },
           {"method.multigrid_tolerance",
            "1e-7",
            {1e-12, 0.5},
            "",
            "rgse: V-cycles end at this residual, as a share of the source"});
  keys.add(
      [](Config& c) { return &c.method.grid; },
      {"method.grid", "auto", {1, kMaxGridSide}, "points", "size of the mesh; from the system and method unless set"});
  keys.add(
      [](Config& c) { return &c.method.spacing; },
      {"method.spacing", "auto", {0.05, 100}, "Å", "the widest spacing of the mesh, where method.grid is not set"});
  keys.add([](Config& c) { return &c.method.spread.support; },
           {"method.spread.support", "auto", {2, kMaxSupport}, "points", "width of an atom's stencil along each axis"});
  keys.add(
      [](Config& c) { return &c.method.spread.sigma_spacings; },
      {"method.spread.sigma_spacings", "auto", {0.3, 4}, "spacings", "standard deviation of the spreading Gaussian"});
  keys.add([](Config& c) { return &c.method.spread.radius_sigmas; },
           {"method.spread.radius_sigmas",
            "auto",
            {2, 10},
            "",
            "cuts a Gaussian stencil to a sphere of this many standard deviations (`forces` only)"});
}

}  // namespace farsim
