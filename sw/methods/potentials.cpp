#include "methods/potentials.hpp"

#include <algorithm>

#include "core/host_memory.hpp"
#include "core/parallel.hpp"
#include "methods/grid_choice.hpp"
#include "methods/methods.hpp"
#include "reference/exclusions.hpp"
#include "reference/stencils.hpp"

namespace farsim {
namespace {

/// `kernel` takes two atoms and their squared distance.
template <class Kernel>
std::vector<double> over_all_pairs(const System& system, const WorkOptions& options, Kernel kernel) {
  std::vector<double> potentials(system.atoms());
  parallel_for(system.atoms(), options, {}, [&](std::size_t atom) {
    for (std::size_t other = 0; other < system.atoms(); ++other) {
      if (system.charges[other] == 0) continue;
      const Vec3 d = system.positions[atom] - system.positions[other];
      potentials[atom] +=
          kCoulomb * system.charges[other] * kernel(static_cast<int>(atom), static_cast<int>(other), dot(d, d));
    }
  });
  return potentials;
}

/// Splines of order 12, with three points to the splitting's width, are good to 1e-8.
MeshMethod converged_mesh(MethodConfig method, const Cell& cell) {
  const Method& chosen = method_of(method);
  method.spread = {};
  method.spread.support = 12;
  method.grid = default_grid(cell.lengths(), chosen.splitting(method).width / 3);
  require_memory(48 * product(*method.grid), "the potentials of the exact far part");
  return chosen.Method::meshes(method, cell);
}

}  // namespace

PotentialSolver prepare_far_potentials(const MethodConfig& method, const System& system) {
  const Method& chosen = method_of(method);
  const bool has_mesh = method.solver != Solver::exact;
  if (!system.cell) {
    if (!has_mesh) return [](const System& atoms, const WorkOptions&) { return std::vector<double>(atoms.atoms()); };
    return [far = chosen.splitting(method).far](const System& atoms, const WorkOptions& options) {
      return over_all_pairs(atoms, options, [&](int, int, double r2) { return far(r2).value; });
    };
  }
  const MeshMethod meshes = has_mesh ? chosen.meshes(method, *system.cell) : converged_mesh(method, *system.cell);
  std::vector<WeightPolynomials> weights;
  for (const Mesh& mesh : meshes) weights.emplace_back(mesh.assignment);
  return [meshes, weights](const System& atoms, const WorkOptions& options) {
    // The force on a unit charge, in a field along x that equals the potential, is the potential.
    System probes = atoms;
    std::ranges::fill(probes.charges, 1.0);
    std::vector<Vec3> forces(atoms.atoms());
    for (std::size_t i = 0; i < meshes.size(); ++i) {
      Grid charge(meshes[i].grid);
      Stencils(weights[i], charge.size, *atoms.cell, atoms, options).spread(charge);
      Stencils(weights[i], charge.size, *atoms.cell, probes, options)
          .add_field_forces(potential_on(meshes[i], charge), {1, 0, 0}, forces);
    }
    std::vector<double> potentials;
    for (const Vec3& force : forces) potentials.push_back(force[0]);
    return potentials;
  };
}

std::vector<double> direct_potentials(const System& system, const WorkOptions& options) {
  const ExcludedPartners excluded(system);
  return over_all_pairs(system, options, [&](int atom, int other, double r2) {
    return atom == other || std::ranges::count(excluded.of(atom), other) > 0 ? 0 : 1 / std::sqrt(r2);
  });
}

}  // namespace farsim
