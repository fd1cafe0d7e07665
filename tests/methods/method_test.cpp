#include <catch2/catch.hpp>

#include "fixtures.hpp"

using namespace farsim;
using namespace farsim::test;

namespace {

const std::vector<std::string> kRivals{"name=pme",  "name=spme", "name=p3m", "name=ffp",  "name=kgse",
                                       "name=rgse", "name=msm",  "name=esp", "name=rspme"};

std::vector<std::string> every_method() {
  std::vector<std::string> methods{"name=ewald", "solver=exact", "solver=convolution", "solver=fft",
                                   "solver=multilevel"};
  methods.insert(methods.end(), kRivals.begin(), kRivals.end());
  return methods;
}

}  // namespace

TEST_CASE("each rival's defaults come near the exact forces, energy and virial of a charged cell") {
  const std::string name = GENERATE(from_range(kRivals));
  CAPTURE(name);
  System system = molecules_in(Cell::rectangular({19, 25, 31}), {6, 8, 10});
  system.charges[0] += 5;
  const EnergyAndForces exact = exact_coulomb(system);
  const EnergyAndForces total = evaluate(system, {name});
  CHECK(force_error(total, exact) < 4e-4);
  // The background alone is 7 kcal/mol or more.
  CHECK(total.energy == Approx(exact.energy).margin(1));
  for (int axis : kAxes) CHECK(norm(total.virial[axis] - exact.virial[axis]) < 2);
}

TEST_CASE("the solvers in k-space take a skewed cell") {
  const std::string name = GENERATE("name=pme", "name=spme", "name=p3m", "name=ffp", "name=kgse", "name=esp");
  CAPTURE(name);
  const System system = molecules_in(skewed_cell(), {4, 5, 6});
  CHECK(force_error(evaluate(system, {name}), exact_coulomb(system)) < 3e-4);
}

TEST_CASE("msm in vacuum gives the direct sum on any number of levels") {
  System cluster = molecules_in(Cell::rectangular({13, 19, 31}), {4, 6, 10});
  cluster.cell.reset();
  cluster.charges[0] += 5;
  const EnergyAndForces exact = exact_coulomb(cluster);
  const EnergyAndForces total =
      evaluate(cluster, {"name=msm", GENERATE(as<std::string>{}, "levels=1", "levels=2", "levels=3")});
  CHECK(force_error(total, exact) < 2e-4);
  CHECK(total.energy == Approx(exact.energy).margin(0.1));
}

TEST_CASE("the u-series' three solvers agree, on a grid with three different sides") {
  System system = molecules_in(Cell::rectangular({25, 31, 47}), {4, 5, 7});
  system.charges[0] += 5;
  const auto far = [&](const std::string& solver, const std::string& tolerance) {
    return far_part(method_for(system, {solver, tolerance, "cutoff=6", "grid=15x20x32"}), system);
  };
  const EnergyAndForces by_fft = far("solver=fft", "tap_tolerance=0");
  CHECK(force_error(far("solver=convolution", "tap_tolerance=0"), by_fft) < 1e-12);
  CHECK(far("solver=convolution", "tap_tolerance=0").energy == Approx(by_fft.energy).epsilon(1e-12));
  CHECK(force_error(far("solver=convolution", "tap_tolerance=1e-2"), by_fft) > 1e-4);
  CHECK(force_error(far("solver=multilevel", "tap_tolerance=1e-7"), by_fft) < 1e-5);
}

TEST_CASE("atoms on and far past the faces act as if wrapped") {
  const std::string method = GENERATE(from_range(every_method()));
  CAPTURE(method);
  const double side = brick().lengths()[0];
  const std::vector<double> charges{1, -1, 0.5, -0.5};
  const System inside{{{0, 1, 1}, {0, 4, 2}, {0, 7, 9}, {side / 4, 2, 5}}, charges, brick(), {{0, 3}}, ""};
  System outside = inside;
  outside.positions = {{-1e-17, 1, 1}, {side, 4, 2}, {-side, 7, 9}, {50.25 * side, 2, 5}};
  const Settings settings{method, "grid=16x16x20"};
  CHECK(evaluate(outside, settings).energy == Approx(evaluate(inside, settings).energy).epsilon(1e-10));
  CHECK(force_error(evaluate(outside, settings), evaluate(inside, settings)) < 1e-7);
}

TEST_CASE("charges that are all zero give zeros") {
  System system = molecules_in(brick(), {2, 2, 2});
  std::fill(system.charges.begin(), system.charges.end(), 0.0);
  const EnergyAndForces total = evaluate(system, {GENERATE(from_range(every_method()))});
  CHECK(total.energy == 0);
  CHECK(rms_force(total) == 0);
  CHECK(total.virial[0][0] == 0);
}

TEST_CASE("a slab with vacuum, and a cell narrower than the stencil, are as accurate as a bulk") {
  System slab = molecules_in(brick(), {4, 5, 6});
  slab.cell = Cell::rectangular(brick().lengths() + Vec3{0, 0, 60});
  const System system = GENERATE(true, false) ? slab : molecules_in(Cell::rectangular({3.1, 4, 6.4}), {1, 1, 2});
  const EnergyAndForces exact = exact_coulomb(system);
  for (const std::string& method : every_method()) {
    CAPTURE(method, system.atoms());
    CHECK(force_error(evaluate(system, {method}), exact) < (method.starts_with("solver") ? 1e-2 : 5e-4));
  }
}

TEST_CASE("the later methods' defaults have a mesh error under 1e-3, on a droplet in a long cell too") {
  System system = molecules_in(brick(), {4, 5, 6});
  if (GENERATE(false, true)) system.cell = Cell::rectangular({17, 26, 55});
  const double scale = rms_force(exact_coulomb(system));
  for (const std::string setting :
       {"name=esp", "name=rspme", "name=ldm", "spread.window=bspline", "spread.window=midtown"}) {
    CAPTURE(setting, system.cell->volume());
    const MethodConfig method = method_for(system, {setting});
    CHECK(rms_difference(far_part(method, system), *exact_far_part(method, system)) < 1e-3 * scale);
  }
}

TEST_CASE("no bit of a result depends on the number of threads") {
  const System system = molecules_in(Cell::rectangular({22, 28, 71}), {7, 9, 23});
  const auto on_threads = [&](const std::string& name, int threads) {
    const MethodConfig method = method_for(system, {name, "cutoff=7"});
    EnergyAndForces total = host_terms(method, system, {threads, {}}).sum;
    return total += far_part(method, system, {threads, {}});
  };
  for (const std::string name : {"name=useries", "name=p3m"}) {
    const EnergyAndForces one = on_threads(name, 1);
    const EnergyAndForces five = on_threads(name, 5);
    CHECK(one.energy == five.energy);
    CHECK(one.virial == five.virial);
    CHECK(rms_difference(one, five) == 0);
  }
}

TEST_CASE("a prepared solver gives a fresh one's result for new positions") {
  const System first = molecules_in(brick(), {3, 3, 3}, 1);
  const System second = molecules_in(brick(), {3, 3, 3}, 2);
  const MethodConfig method = method_for(first, {GENERATE(from_range(every_method()))});
  const FarSolver solver = prepare_far_part(method, first);
  const EnergyAndForces before = solver(first, {});
  const EnergyAndForces after = solver(second, {});
  CHECK(after.energy != before.energy);
  CHECK(after.energy == far_part(method, second).energy);
  CHECK(rms_difference(after, far_part(method, second)) == 0);
}
