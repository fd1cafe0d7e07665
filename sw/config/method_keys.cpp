#include "config/declare.hpp"
#include "core/errors.hpp"
#include "core/limits.hpp"

namespace farsim {
namespace {

constexpr std::array kWindowNames{"gaussian", "kaiser", "tapered", "bspline", "midtown"};

void declare_schedule_keys(KeyList& keys) {
  constexpr Range kTasks{1, 16};
  keys.add_choice([](Config& c) { return &c.method.layout.axis; },
                  {"method.schedule.axis", "auto", {}, "", "the torus's axis along which the FFT's pencils narrow"},
                  std::array{"x", "y", "z"});
  keys.add_choice([](Config& c) { return &c.method.layout.halo_sum; },
                  {"method.schedule.halo_sum",
                   "auto",
                   {},
                   "",
                   "the halo sum takes one round, a round for each axis, or joins the solver's first"},
                  kHaloNames);
  keys.add_choice([](Config& c) { return &c.method.layout.halo_copy; },
                  {"method.schedule.halo_copy",
                   "auto",
                   {},
                   "",
                   "the halo copy takes one round, a multicast along each axis, or joins the solver's last"},
                  kHaloNames);
  keys.add(
      [](Config& c) { return &c.method.layout.line_tasks; },
      {"method.schedule.line_tasks", "auto", kTasks, "", "tasks that share a node's lines, each sending as it ends"});
  keys.add(
      [](Config& c) { return &c.method.layout.spread_tasks; },
      {"method.schedule.spread_tasks", "auto", kTasks, "", "tasks that share a node's atoms, each sending as it ends"});
}

/// The power also decides what the system's files are read for.
void declare_power(KeyList& keys) {
  Parameter& key = keys.add([](Config& c) { return &c.method.power; },
                            {"method.power", "1", {1, 6}, "", "1 is Coulomb, and 6 is dispersion: -sqrt(C6 C6) / r^6"});
  key.set = [of_method = key.set](Config& c, const Value& value) {
    const auto power = std::get<std::int64_t>(value);
    if (power != 1 && power != 6)
      throw InputError("method.power must be 1 (Coulomb) or 6 (dispersion), not " + std::to_string(power));
    of_method(c, value);
    c.system.power = c.method.power;
  };
}

}  // namespace

void declare_shared_method_keys(KeyList& keys) {
  keys.add_choice([](Config& c) { return &c.method.solver; },
                  {"method.solver", "auto", {}, "", "the grid phase; convolution for the u-series unless set"},
                  kSolverNames);
  keys.add_choice(
      [](Config& c) { return &c.method.layout.kind; },
      {"method.layout", "auto", {}, "", "which nodes do the solver's work: changes the time, never the bits"},
      kLayoutNames);
  declare_power(keys);
  keys.add([](Config& c) { return &c.method.cutoff; },
           {"method.cutoff", "9.0", {0.5, 100}, "Å", "range of the near part"});
  keys.add(
      [](Config& c) { return &c.method.sigma; },
      {"method.sigma", "auto", {0.05, 100}, "Å", "Ewald splitting: the near kernel is erfc(r / (sqrt(2) sigma)) / r"});
  keys.add([](Config& c) { return &c.method.shift_near; },
           {"method.shift_near", "false", {}, "", "Ewald splitting: shift the near energy to zero at the cutoff"});
  keys.add([](Config& c) { return &c.method.tap_tolerance; },
           {"method.tap_tolerance",
            "1e-7",
            {0, 0.5},
            "",
            "a term's taps end where they fall below this share of its largest"});
  keys.add([](Config& c) { return &c.method.mode_tolerance; },
           {"method.mode_tolerance",
            "0.0",
            {0, 0.5},
            "",
            "the FFT leaves out the modes at which the far kernel is below this share of Coulomb's, or of dispersion's "
            "at k = 0"});
  keys.add(
      [](Config& c) { return &c.method.grid; },
      {"method.grid", "auto", {1, kMaxGridSide}, "points", "size of the mesh; from the system and method unless set"});
  keys.add(
      [](Config& c) { return &c.method.spacing; },
      {"method.spacing", "auto", {0.05, 100}, "Å", "the widest spacing of the mesh, where method.grid is not set"});
  keys.add_choice([](Config& c) { return &c.method.spread.window; },
                  {"method.spread.window",
                   "gaussian",
                   {},
                   "",
                   "in a Gaussian's place: kaiser needs a smaller support, tapered ends smoothly, and the u-series "
                   "also takes two splines"},
                  kWindowNames);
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
  declare_schedule_keys(keys);
}

}  // namespace farsim
