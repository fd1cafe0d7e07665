#include "evaluation/dynamics.hpp"

#include <algorithm>
#include <numeric>

#include "core/random.hpp"
#include "evaluation/session.hpp"
#include "golden/convert.hpp"
#include "golden/golden_model.hpp"
#include "methods/far_part.hpp"
#include "reference/stencils.hpp"

namespace farsim {
namespace {

/// An atom's nearest place at which its stencil moves on.
struct Crossing {
  std::size_t atom;
  int axis;
  double offset;  ///< In spacings.
};

/// Of the eighth of the charges that are nearest to one, which can be put there without distorting their molecules.
std::vector<Crossing> nearest_crossings(const Mesh& mesh, const System& system) {
  const Assignment& window = mesh.assignment;
  const double period = window.within_cell ? window.support : 1;
  const double phase = window.within_cell ? 0 : window.support / 2.0;
  const auto is_nearer = [](const Crossing& a, const Crossing& b) { return std::abs(a.offset) < std::abs(b.offset); };
  std::vector<Crossing> crossings;
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    if (system.charges[atom] == 0) continue;
    const Vec3 place = system.cell->fractional(system.positions[atom]);
    const auto along = [&](int axis) {
      return Crossing{atom, axis, std::remainder(phase - place[axis] * mesh.grid[axis], period)};
    };
    crossings.push_back(std::min({along(0), along(1), along(2)}, is_nearer));
  }
  const std::size_t count = std::max(crossings.size() / 8, std::min<std::size_t>(crossings.size(), 32));
  std::ranges::nth_element(crossings, crossings.begin() + static_cast<std::ptrdiff_t>(count), is_nearer);
  crossings.resize(count);
  return crossings;
}

bool ends_at_zero(const Assignment& window) {
  return !window.within_cell && std::abs(window.weight(-window.support / 2.0)) < 1e-14;
}

}  // namespace

// The energy is quadratic in the charge grid. So with half of an atom on each side of its crossing, its step is exactly
// its charge times the difference of the potentials there, and one solve gives the steps of all.
double energy_jump(const Mesh& mesh, const System& system, const WorkOptions& options) {
  constexpr double kAside = 1e-9;  // spacings
  if (ends_at_zero(mesh.assignment)) return 0;
  const std::vector<Crossing> crossings = nearest_crossings(mesh, system);
  if (crossings.empty()) return 0;
  System halved{system.positions, system.charges, system.cell, {}, {}};
  System sides{{}, {}, system.cell, {}, {}};
  for (const auto& [atom, axis, offset] : crossings) {
    halved.charges[atom] = 0;
    for (const double side : {-kAside, kAside}) {
      sides.positions.push_back(system.positions[atom] + (offset + side) / mesh.grid[axis] * system.cell->edge(axis));
      sides.charges.push_back(system.charges[atom]);
      halved.positions.push_back(sides.positions.back());
      halved.charges.push_back(system.charges[atom] / 2);
    }
  }
  const WeightPolynomials weights(mesh.assignment);
  Grid charge(mesh.grid);
  Stencils(weights, mesh.grid, *system.cell, halved, options).spread(charge);
  std::vector<Vec3> energies(sides.atoms());  // Charge times potential, as a force along x.
  Stencils(weights, mesh.grid, *system.cell, sides, options)
      .add_field_forces(potential_on(mesh, charge), {1, 0, 0}, energies);
  double squares = 0;
  for (std::size_t i = 0; i < energies.size(); i += 2) squares += std::pow(energies[i + 1][0] - energies[i][0], 2);
  return std::sqrt(squares / static_cast<double>(crossings.size()));
}

std::optional<double> energy_jump(const MethodConfig& method, const System& system, const WorkOptions& options) {
  if (!system.cell || !method.grid || method.spread.radius_sigmas) return std::nullopt;
  const Method& chosen = method_of(method);
  // B-splines end at zero, and their methods' meshes can be costly to build.
  if (!chosen.has_width(method) && ends_at_zero(chosen.assignment(method))) return 0.0;
  double largest = 0;
  for (const Mesh& mesh : chosen.meshes(method, *system.cell))
    largest = std::max(largest, energy_jump(mesh, system, options));
  return largest;
}

double energy_noise(const Config& config, const System& system, const WorkOptions& options) {
  constexpr int kSamples = 16;
  constexpr double kStep = 0.02;  // Å: a hydrogen's path in a femtosecond.
  const Plan plan = plan_for(config, system);
  const FarSolver in_double = prepare_far_part(config.method, system);
  System moved = system;
  Random random(1);
  double mean = 0;
  double squares = 0;
  for (int sample = 1; sample <= kSamples; ++sample) {
    for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
      for (int axis : kAxes)
        moved.positions[atom][axis] = system.positions[atom][axis] + kStep * (2 * random.uniform() - 1);
    }
    const GoldenResult golden = run_golden(plan, quantize_atoms(plan, moved.positions, moved.charges));
    const double added = to_physical(plan, golden.atoms).energy - in_double(moved, options).energy;
    const double step = added - mean;  // Welford's update
    mean += step / sample;
    squares += step * (added - mean);
  }
  return std::sqrt(squares / (kSamples - 1));
}

double net_force(const EnergyAndForces& part) {
  return norm(std::accumulate(part.forces.begin(), part.forces.end(), Vec3{}));
}

}  // namespace farsim
