#include "evaluation/error_estimate.hpp"

#include <cmath>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "core/random.hpp"
#include "evaluation/accuracy.hpp"
#include "methods/far_part.hpp"
#include "methods/grid_choice.hpp"
#include "reference/near_part.hpp"
#include "reference/stencils.hpp"

namespace farsim {
namespace {

constexpr double kSampledAtoms = 600;

/// A splitting and its meshes give the forces on the sample.
std::vector<Vec3> forces_on(const AtomSample& sample, const Splitting& splitting, const MeshMethod& meshes,
                            const System& system) {
  EnergyAndForces sum{0, near_forces_on(sample.indices(), splitting, system), {}};
  for (const Mesh& mesh : meshes) sum += {0, sample.far_forces(mesh, sample.charge_on(mesh)), {}};
  return sum.forces;
}

/// Smooth PME, with a few grid points an atom.
std::vector<Vec3> ewald_forces_on(const AtomSample& sample, const System& system) {
  const Cell& cell = *system.cell;
  const double spacing = std::cbrt(cell.volume() / (3.0 * static_cast<double>(system.atoms()) + 4096));
  const double sigma = 1.8 * spacing;
  const Splitting splitting = ewald_splitting(5 * sigma, sigma, system.power);
  const Int3 grid = default_grid(cell.lengths(), spacing);
  require_memory(64 * product(grid), "an estimate of the error");
  const Assignment splines = bspline_assignment(8);
  const Influence influence{deconvolved_gains(splitting.spectrum, splines, grid, cell).gain};
  return forces_on(sample, splitting, {{grid, splines, {influence}}}, system);
}

}  // namespace

AtomSample::AtomSample(const System& system, double atoms) : system_(system) {
  Random random(1);
  sample_.cell = system.cell;
  for (int atom = 0; atom < std::ssize(system.charges); ++atom) {
    if (random.uniform() * static_cast<double>(system.atoms()) >= atoms) continue;
    indices_.push_back(atom);
    sample_.positions.push_back(system.positions[atom]);
    sample_.charges.push_back(system.charges[atom]);
  }
}

Grid AtomSample::charge_on(const Mesh& mesh) const {
  const WorkOptions one_thread{1, {}};
  const WeightPolynomials weights(mesh.assignment);
  Grid charge(mesh.grid);
  Stencils(weights, mesh.grid, *system_.cell, system_, one_thread).spread(charge);
  return charge;
}

std::vector<Vec3> AtomSample::far_forces(const Mesh& mesh, const Grid& charge) const {
  const WorkOptions one_thread{1, {}};
  const WeightPolynomials weights(mesh.assignment);
  return Stencils(weights, mesh.grid, *system_.cell, sample_, one_thread)
      .interpolate(potential_on(mesh, charge))
      .forces;
}

std::optional<double> estimate_error(const MethodConfig& method, const System& system) try {
  const AtomSample sample(system, kSampledAtoms);
  const std::vector<Vec3> exact = ewald_forces_on(sample, system);
  const std::vector<Vec3> found =
      forces_on(sample, method_of(method).splitting(method), machine_method(method, system), system);
  double wrong = 0;
  double whole = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    wrong += dot(found[i] - exact[i], found[i] - exact[i]);
    whole += dot(exact[i], exact[i]);
  }
  // In a perfect crystal, these forces are the sum's own error.
  if (std::sqrt(whole / static_cast<double>(exact.size())) <= 1e-4 * typical_force(system)) return std::nullopt;
  return std::sqrt(wrong / whole);
} catch (const InfeasibleError&) {
  return std::nullopt;
}

}  // namespace farsim
