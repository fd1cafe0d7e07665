#include "golden/golden_model.hpp"

#include <catch2/catch.hpp>

#include "golden/convert.hpp"
#include "io/load_system.hpp"
#include "methods/far_part.hpp"
#include "support/settings.hpp"

namespace farsim {
namespace {

using namespace test;

/// A charged box of water, with a grid whose sides all differ.
struct Case {
  Case(const Settings& method, const Settings& precision) {
    config = config_with(Settings{"system.water_molecules=100", "method.cutoff=6", "method.grid=16x12x20"} + method +
                         precision);
    system = load_system(config.system);
    system.charges[0] += 2;
    config.method = resolve_method(config.method, system);
    plan = make_plan(machine_method(config.method, system), *system.cell, system.charges, config.precision);
    atoms = quantize_atoms(plan, system.positions, system.charges);
  }

  /// Against the same method in double, over the RMS of its far forces.
  double force_error() const {
    const EnergyAndForces fixed = to_physical(plan, run_golden(plan, atoms).atoms);
    const EnergyAndForces exact = far_part(config.method, system);
    double wrong = 0;
    double whole = 0;
    for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
      wrong += std::pow(norm(fixed.forces[atom] - exact.forces[atom]), 2);
      whole += std::pow(norm(exact.forces[atom]), 2);
    }
    return std::sqrt(wrong / whole);
  }

  Config config;
  System system;
  Plan plan;
  std::vector<Atom> atoms;
};

const std::vector<Settings> kMethods{{"method.solver=convolution"},
                                     {"method.solver=fft"},
                                     {"method.solver=fft", "method.grid=15x18x25"},
                                     {"method.solver=multilevel", "method.grid=16x24x32"},
                                     {"method.name=spme"},
                                     {"method.name=kgse"},
                                     {"method.name=msm", "method.grid=8x12x16"}};

const Settings kWidest{"precision.position_bits=30", "precision.charge_bits=32", "precision.weight_bits=40",
                       "precision.grid_bits=48",     "precision.kernel_bits=40", "precision.twiddle_bits=40",
                       "precision.force_bits=48",    "precision.table_degree=5"};

TEST_CASE("each method in integers comes near itself in double, and nearer at the widest formats") {
  const Settings method = GENERATE(from_range(kMethods));
  CAPTURE(method);
  CHECK(Case(method, {}).force_error() < 2e-5);
  const Case widest(method, kWidest);
  CHECK(widest.force_error() < 1e-8);
  const GoldenResult golden = run_golden(widest.plan, widest.atoms);
  CHECK(golden.overflows() == 0);
  CHECK(to_physical(widest.plan, golden.atoms).energy ==
        Approx(far_part(widest.config.method, widest.system).energy).epsilon(1e-8));
}

TEST_CASE("four bits less in the narrowest format make the error about 16 times as large") {
  const std::string key = GENERATE("position", "weight", "grid", "kernel", "twiddle", "force");
  const Settings method{key == "twiddle" ? "method.solver=fft" : "method.solver=convolution"};
  const auto error_at = [&](int bits) {
    Settings precision = kWidest;
    precision.push_back("precision." + key + "_bits=" + std::to_string(bits));
    return Case(method, precision).force_error();
  };
  CAPTURE(key);
  CHECK(std::log2(error_at(18) / error_at(22)) == Approx(4).margin(1.5));
}

TEST_CASE("the order of the atoms changes no bit") {
  Case run(GENERATE(from_range(kMethods)), {"precision.grid_bits=20"});
  const std::vector<AtomResult> forward = run_golden(run.plan, run.atoms).atoms;
  std::reverse(run.atoms.begin(), run.atoms.end());
  const std::vector<AtomResult> backward = run_golden(run.plan, run.atoms).atoms;
  CHECK(std::equal(forward.begin(), forward.end(), backward.rbegin()));
  CHECK(digest_of(forward) != digest_of(backward));
}

TEST_CASE("the rounding residue of the charge grid does not shift the energy") {
  // Left in, the wide terms would amplify it: see the mean's removal in docs/numbers.md.
  const Case run({"method.terms=8"}, {"precision.weight_bits=16"});
  const double energy = to_physical(run.plan, run_golden(run.plan, run.atoms).atoms).energy;
  CHECK(energy == Approx(far_part(run.config.method, run.system).energy).epsilon(1e-3));
}

}  // namespace
}  // namespace farsim
