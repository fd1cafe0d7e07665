#include <catch2/catch.hpp>

#include "fixtures.hpp"

using namespace farsim;
using namespace farsim::test;

namespace {

double total_energy(const MethodConfig& method, const System& system) {
  return host_terms(method, system).sum.energy + far_part(method, system).energy;
}

/// The system under the strain that adds `amount` times coordinate `from` to coordinate `to`.
System strained(System system, int to, int from, double amount) {
  for (Vec3& position : system.positions) position[to] += amount * position[from];
  if (!system.cell) return system;
  std::array<Vec3, 3> edges{system.cell->edge(0), system.cell->edge(1), system.cell->edge(2)};
  for (Vec3& edge : edges) edge[to] += amount * edge[from];
  system.cell = Cell(edges);
  return system;
}

System charged_molecules(const Cell& cell) {
  System system = molecules_in(cell, {2, 3, 3});
  system.charges[4] += 1;
  return system;
}

void check_forces(const System& system, const Settings& settings) {
  CAPTURE(settings);
  const MethodConfig method = method_for(system, settings);
  const EnergyAndForces total = evaluate(system, settings);
  const double step = 1e-5;
  for (int axis : kAxes) {
    const int atom = 4 + 9 * axis;
    System ahead = system;
    System behind = system;
    ahead.positions[atom][axis] += step;
    behind.positions[atom][axis] -= step;
    const double slope = (total_energy(method, ahead) - total_energy(method, behind)) / (2 * step);
    CHECK(total.forces[atom][axis] == Approx(-slope).epsilon(0).margin(1e-6 * rms_force(total)));
  }
}

/// `tolerance` is a share of the energy.
void check_virial(const System& system, const Settings& settings, bool with_shear, double tolerance) {
  CAPTURE(settings);
  const MethodConfig method = method_for(system, settings);
  const EnergyAndForces total = evaluate(system, settings);
  const double step = 1e-6;
  for (int to : kAxes) {
    for (int from = to; from <= (with_shear ? 2 : to); ++from) {
      const double ahead = total_energy(method, strained(system, to, from, step));
      const double behind = total_energy(method, strained(system, to, from, -step));
      CHECK(total.virial[to][from] ==
            Approx((behind - ahead) / (2 * step)).epsilon(0).margin(tolerance * std::abs(total.energy)));
    }
  }
}

}  // namespace

TEST_CASE("forces are the energy's gradient where the weights are differentiated") {
  const System system = charged_molecules(brick());
  // Coarse meshes, so that the mesh error is far above the tolerance.
  for (const Settings& settings : std::vector<Settings>{
           {"name=ewald"},
           {"solver=exact"},
           {"solver=convolution", "spread.support=4"},
           {"solver=fft", "spread.support=5"},
           {"spread.window=kaiser", "spread.support=4", "wide.cells=2x3x3", "wide.order=3", "base=1.6"},
           {"wide.coarsening=2x2x2", "wide.order=3", "base=1.6"},
           {"solver=multilevel", "spread.support=4", "cutoff=4"},
           {"name=spme", "spread.support=4"},
           {"name=kgse", "spread.support=4"},
           {"name=kgse", "spread.radius_sigmas=3", "spread.sigma_spacings=0.8"},
           {"name=rgse", "spread.support=4", "multigrid_tolerance=1e-12"},
           {"name=rspme", "spread.support=4", "multigrid_tolerance=1e-12"},
           {"name=ldm", "spread.support=4", "multigrid_tolerance=1e-12", "spacing=1.5"},
           {"name=esp", "spread.support=4"},
           {"spread.window=bspline", "spread.support=4"},
           {"spread.window=midtown", "spacing=3"},
           {"name=msm", "spread.support=4", "levels=3"}}) {
    check_forces(system, settings);
  }
  for (const std::string name : {"name=ewald", "name=spme", "name=kgse"}) {
    check_forces(charged_molecules(skewed_cell()), {name});
  }
  System cluster = system;
  cluster.cell.reset();
  check_forces(cluster, {"name=msm", "spacing=3", "levels=2"});
}

TEST_CASE("forces add up to zero where the gradient is taken in k-space") {
  const std::string name = GENERATE("name=pme", "name=p3m", "name=ffp");
  const EnergyAndForces total = evaluate(charged_molecules(skewed_cell()), {name, "spread.support=4"});
  Vec3 sum;
  for (const Vec3& force : total.forces) sum += force;
  CHECK(norm(sum) < 1e-11 * rms_force(total));
}

TEST_CASE("in k-space the virial is the energy's derivative by a finite strain") {
  const System system = charged_molecules(skewed_cell());
  for (const std::string method :
       {"name=ewald", "solver=exact", "solver=fft", "name=pme", "name=spme", "name=kgse", "name=ffp", "name=esp"}) {
    check_virial(system, {method}, true, 1e-6);
  }
  // P3M's gains are optimized anew for the strained cell, which its virial leaves out.
  check_virial(system, {"name=p3m"}, true, 1e-4);
}

TEST_CASE("in real space the virial follows a finite stretch to within the mesh error") {
  System system = charged_molecules(brick());
  check_virial(system, {"solver=convolution"}, false, 1e-5);
  check_virial(system, {"solver=multilevel", "cutoff=4"}, false, 1e-4);
  check_virial(system, {"name=rgse", "spacing=0.5", "multigrid_tolerance=1e-12"}, false, 1e-4);
  check_virial(system, {"name=msm", "levels=2"}, false, 1e-3);
  // In vacuum the strain holds the first atom still, and the grid with it.
  const Vec3 origin = system.positions[0];
  for (Vec3& position : system.positions) position -= origin;
  system.cell.reset();
  check_virial(system, {"name=ewald"}, true, 1e-7);
  check_virial(system, {"name=msm", "spacing=3"}, true, 1e-6);
}

TEST_CASE("the exact virial's trace is the energy, as for any potential that goes as 1/r") {
  const EnergyAndForces exact = exact_coulomb(charged_molecules(skewed_cell()));
  CHECK(exact.virial[0][0] + exact.virial[1][1] + exact.virial[2][2] == Approx(exact.energy).epsilon(1e-7));
}

TEST_CASE("in vacuum surroundings the dipole term gives the sum over a large sphere of cells") {
  System system{{{1, 1, 1}, {2, 1.5, 1.2}}, {1, -1}, Cell::rectangular({5, 5, 5}), {}, ""};
  constexpr int kCells = 24;
  double sum = 0;
  for_each_point(Box{{-kCells, -kCells, -kCells}, (2 * kCells + 1) * Int3{1, 1, 1}}, [&](const Int3& cell) {
    const Vec3 shift{5.0 * cell[0], 5.0 * cell[1], 5.0 * cell[2]};
    if (norm(shift) > 5 * kCells) return;
    sum += (cell == Int3{} ? 0 : 1 / norm(shift)) - 1 / norm(shift + system.positions[1] - system.positions[0]);
  });
  const double in_tin_foil = exact_coulomb(system).energy;
  system.surroundings = 1;
  CHECK(exact_coulomb(system).energy == Approx(kCoulomb * sum).epsilon(1e-6));
  CHECK(evaluate(system, {"name=pme"}).energy == Approx(kCoulomb * sum).epsilon(1e-4));
  // Onsager's reaction field cancels 2 (80 - 1) / (2 * 80 + 1) of it.
  system.surroundings = 80;
  CHECK(exact_coulomb(system).energy - in_tin_foil == Approx((kCoulomb * sum - in_tin_foil) * 3 / 161).epsilon(1e-4));
}

TEST_CASE("forces and virial are the energy's derivatives with the dipole term, and for dispersion") {
  System polar = molecules_in(skewed_cell(), {2, 3, 3});
  System dispersive = polar;
  polar.surroundings = 2;
  check_forces(polar, {"name=spme"});
  check_virial(polar, {"name=spme"}, true, 1e-6);
  dispersive.power = 6;
  for (double& strength : dispersive.charges) strength = std::abs(strength);
  for (const std::string method : {"solver=fft", "name=spme"}) {
    check_forces(dispersive, {"power=6", method, "cutoff=4.5", "spread.support=4"});
    check_virial(dispersive, {"power=6", method, "cutoff=4.5"}, true, 1e-6);
  }
}
