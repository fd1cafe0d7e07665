// The report's Eq. 8 is 4 pi rho = grad(ln epsilon) . grad(potential). A shell is often thinner than a cell, and the
// logarithm steeper still, so a quadrature of it breaks Gauss's law. Here each cell balances the fluxes through its six
// faces instead. With e for their mean permittivity, and all potentials in spacings, its whole charge is
//
//   fixed charge / e + sum over the faces of (permittivity / e - 1) (neighbour's potential - own) / 4 pi
//
// and its effective charge is what that adds to fixed charge / inside.
#include "solvation/solvation.hpp"

#include <algorithm>
#include <numbers>

#include "core/host_memory.hpp"
#include "reference/assignment.hpp"
#include "reference/stencils.hpp"
#include "solvation/bicgstab.hpp"
#include "solvation/lattice_sum.hpp"
#include "solvation/shell.hpp"

namespace farsim {
namespace {

/// By default the shallowest charge lies this many spacings deep.
constexpr double kSpacingsPerDepth = 3;
constexpr double kWidestSpacing = 0.5;

/// A cell that holds effective charge.
struct ShellCell {
  std::size_t index;
  double screened;                  ///< What its permittivity adds to its own fixed charge.
  std::array<double, 6> couplings;  ///< By axis: to the cell before, and to the next.
};

/// By cubic interpolation, which keeps each charge's potential right to the fourth order in the spacing.
Grid fixed_charges(System system, const SolventMesh& mesh) {
  for (Vec3& position : system.positions) position -= mesh.origin;
  const Cell box = Cell::rectangular(mesh.spacing * to_vec3(mesh.size));
  const WeightPolynomials weights(lagrange_assignment(4));
  const WorkOptions one_thread{1, {}};
  Grid charge(mesh.size);
  Stencils(weights, mesh.size, box, system, one_thread).spread(charge);
  return charge;
}

std::array<std::size_t, 3> strides_of(const Int3& size) {
  return {flat_index({1, 0, 0}, size), flat_index({0, 1, 0}, size), flat_index({0, 0, 1}, size)};
}

std::vector<ShellCell> shell_cells(const std::array<Grid, 3>& faces, const Grid& fixed, double inside) {
  constexpr double kRounding = 1e-12;
  const std::array<std::size_t, 3> strides = strides_of(fixed.size);
  std::vector<ShellCell> cells;
  for_each_point(Box{{1, 1, 1}, fixed.size - Int3{2, 2, 2}}, [&](const Int3& point) {
    ShellCell cell{flat_index(point, fixed.size), 0, {}};
    double mean = 0;
    for (int face = 0; face < 6; ++face) {
      cell.couplings[face] = faces[face / 2].values[cell.index - (face % 2 == 0 ? strides[face / 2] : 0)];
      mean += cell.couplings[face] / 6;
    }
    cell.screened = fixed[point] * (1 / mean - 1 / inside);
    bool is_uniform = std::abs(cell.screened) < kRounding * std::abs(fixed[point]) / inside || fixed[point] == 0;
    for (double& coupling : cell.couplings) {
      coupling = (coupling / mean - 1) / (4 * std::numbers::pi);
      is_uniform = is_uniform && std::abs(coupling) < kRounding;
    }
    if (!is_uniform) cells.push_back(cell);
  });
  return cells;
}

/// The effective charge that a potential induces in each cell.
std::vector<double> induced_by(const Grid& potential, const std::vector<ShellCell>& cells) {
  const std::array<std::size_t, 3> strides = strides_of(potential.size);
  std::vector<double> charges;
  charges.reserve(cells.size());
  for (const ShellCell& cell : cells) {
    const double* own = &potential.values[cell.index];
    double sum = 0;
    for (int axis : kAxes) {
      sum += cell.couplings[2 * axis] * (*(own - strides[axis]) - *own) +
             cell.couplings[2 * axis + 1] * (*(own + strides[axis]) - *own);
    }
    charges.push_back(sum);
  }
  return charges;
}

double default_spacing(double depth) {
  const double spacing = std::min(depth / kSpacingsPerDepth, kWidestSpacing);
  return std::max(std::floor(100 * spacing) / 100, 0.01);
}

}  // namespace

Solvation solvate(System system, const SolventConfig& solvent, const Progress& progress) {
  system.cell.reset();
  const double depth = least_depth(system);
  const SolventMesh mesh = mesh_around(system, solvent.shell, solvent.spacing.value_or(default_spacing(depth)));
  // Up to half of the cells may be in the shell, each with its couplings and the solver's six vectors.
  require_memory(LatticeSum::bytes_for(mesh.size) + 80 * product(mesh.size), "the mesh at this solvent.spacing");

  progress("finding the shell", 0);
  const Grid fixed = fixed_charges(system, mesh);
  const std::vector<ShellCell> cells = shell_cells(face_permittivities(system, solvent, mesh), fixed, solvent.inside);
  LatticeSum sum(mesh.size);
  const Grid of_fixed = sum(fixed);
  std::vector<double> right_side = induced_by(of_fixed, cells);
  for (std::size_t i = 0; i < cells.size(); ++i) right_side[i] = right_side[i] / solvent.inside + cells[i].screened;

  Grid on_mesh(mesh.size);
  const auto product = [&](const std::vector<double>& charges) {
    for (std::size_t i = 0; i < cells.size(); ++i) on_mesh.values[cells[i].index] = charges[i];
    std::vector<double> image = induced_by(sum(on_mesh), cells);
    for (std::size_t i = 0; i < cells.size(); ++i) image[i] = charges[i] - image[i];
    return image;
  };
  double share_done = 0;
  const IterativeSolution effective =
      bicgstab(product, right_side, solvent.tolerance, solvent.max_iterations, [&](double residual) {
        share_done = std::max(share_done, std::log(residual) / std::log(solvent.tolerance));
        progress("solving for the effective charge", share_done);
      });

  // The fixed charges' energy in the reaction potential is the effective charge's energy in theirs.
  double energy = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) energy += effective.values[i] * of_fixed.values[cells[i].index];
  return {kCoulomb / 2 * energy / mesh.spacing, effective.iterations, effective.residual, std::ssize(cells),
          mesh.spacing};
}

}  // namespace farsim
