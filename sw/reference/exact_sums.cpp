#include "reference/exact_sums.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "core/host_memory.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "reference/assignment.hpp"
#include "reference/exclusions.hpp"
#include "reference/fft_solver.hpp"
#include "reference/near_part.hpp"

namespace farsim {
namespace {

using std::numbers::pi;
using Complex = std::complex<double>;

constexpr int kFineOrder = 12;
constexpr double kFinePointsPerSigma = 3;

/// Waves come in rows along x, with y and z fixed. Of k and -k, one is kept.
struct WaveRow {
  Int3 first;
  std::vector<Complex> amplitudes;
};

Vec3 wave_vector(const Cell& cell, const Int3& mode) {
  Vec3 k;
  for (int axis : kAxes) k += (2 * pi * mode[axis]) * cell.reciprocal(axis);
  return k;
}

std::vector<WaveRow> wave_rows(const Cell& cell, const WaveLimits& limits) {
  Int3 reach;
  for (int axis : kAxes) {
    const double modes = std::min(limits.length * norm(cell.edge(axis)) / (2 * pi), 1.0 * limits.index);
    reach[axis] = static_cast<int>(std::min(modes, 1e6));
  }
  const Box modes{{-reach[0], -reach[1], 0}, {2 * reach[0] + 1, 2 * reach[1] + 1, reach[2] + 1}};
  if (modes.points() > kMaxGridPoints) {
    throw InfeasibleError(
        fmt::format("the sum over waves would pass the limit of {} of them: lower method.wave_limit", kMaxGridPoints));
  }
  std::vector<WaveRow> rows;
  for_each_point(modes, [&](const Int3& mode) {
    if (std::tuple(mode[2], mode[1], mode[0]) <= std::tuple(0, 0, 0)) return;
    if (norm(wave_vector(cell, mode)) > limits.length * (1 + 1e-12)) return;  // A wave at the limit counts.
    if (rows.empty() || rows.back().first[1] != mode[1] || rows.back().first[2] != mode[2]) rows.push_back({mode, {}});
    rows.back().amplitudes.emplace_back();
  });
  return rows;
}

/// Calls visit(place in the row, exp(i k r)).
template <class Visit>
void for_each_phase(const WaveRow& row, const Vec3& fraction, const Complex& step, Visit visit) {
  Complex phase =
      std::polar(1.0, 2 * pi * (row.first[0] * fraction[0] + row.first[1] * fraction[1] + row.first[2] * fraction[2]));
  for (std::size_t x = 0; x < row.amplitudes.size(); ++x, phase *= step) visit(x, phase);
}

Vec3 fine_points(const Splitting& splitting, const Cell& cell) {
  return kFinePointsPerSigma / splitting.width * cell.lengths();
}

Int3 fine_grid(const Splitting& splitting, const Cell& cell) {
  const Vec3 points = fine_points(splitting, cell);
  Int3 size;
  for (int axis : kAxes) size[axis] = next_fft_size(static_cast<int>(std::ceil(std::min(points[axis], 1e6))));
  if (product(size) > 2 * kMaxGridPoints || std::max({points[0], points[1], points[2]}) > 1e6) {
    throw InfeasibleError(
        fmt::format("the exact far part at a sigma of {:.3g} Å needs a grid of {}; the limit is {} points: raise {}",
                    splitting.width, to_string(size), 2 * kMaxGridPoints, splitting.width_key));
  }
  return size;
}

bool mesh_is_cheaper(const Splitting& splitting, const System& system) {
  const Vec3 points = fine_points(splitting, *system.cell);
  const double work = (points[0] + 4) * (points[1] + 4) * (points[2] + 4) * static_cast<double>(system.atoms());
  return work > 4e6;
}

// The splitting for the exact answer. Fifty grid points an atom balance the times of the near and far parts. In a large
// system the grid gets fewer, to save memory, and the cutoff grows instead.
Splitting exact_splitting(const System& system) {
  const auto atoms = static_cast<double>(system.atoms());
  const double points = std::min(50 * atoms, std::clamp(18 * atoms, 3.5e7, 1.8e8));
  const double sigma = kFinePointsPerSigma * std::cbrt(system.cell->volume() / points);
  return ewald_splitting(kConvergedSigmas * sigma, sigma, system.power);
}

std::int64_t mesh_bytes(const Splitting& splitting, const System& system) {
  if (!mesh_is_cheaper(splitting, system)) return 0;
  return FftSolver::kBytesPerPoint * product(fine_grid(splitting, *system.cell));
}

}  // namespace

EnergyAndForces wave_sum(const RadialFunction& spectrum, const WaveLimits& limits, const System& system,
                         const WorkOptions& options) {
  const Cell& cell = *system.cell;
  std::vector<WaveRow> rows = wave_rows(cell, limits);
  std::vector<Vec3> fractions;
  std::vector<Complex> steps;
  for (const Vec3& position : system.positions) {
    fractions.push_back(cell.wrapped_fractional(position));
    steps.push_back(std::polar(1.0, 2 * pi * fractions.back()[0]));
  }
  parallel_for(rows.size(), options, "structure factors", [&](std::size_t index) {
    WaveRow& row = rows[index];
    for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
      for_each_phase(row, fractions[atom], steps[atom],
                     [&](std::size_t x, const Complex& phase) { row.amplitudes[x] += system.charges[atom] * phase; });
    }
  });

  EnergyAndForces part = zero_forces(system);
  const double scale = kCoulomb / cell.volume();
  for (WaveRow& row : rows) {
    Int3 mode = row.first;
    for (Complex& amplitude : row.amplitudes) {
      const Vec3 k = wave_vector(cell, mode);
      const Radial kernel = spectrum(dot(k, k));
      part.energy += scale * kernel.value * std::norm(amplitude);
      add_outer(part.virial, 2 * scale * kernel.slope * std::norm(amplitude), k, k);
      amplitude = 2 * scale * kernel.value * std::conj(amplitude);
      ++mode[0];
    }
  }
  add_isotropic(part.virial, part.energy);

  parallel_for(system.atoms(), options, "far part", [&](std::size_t atom) {
    Vec3 field;
    for (const WaveRow& row : rows) {
      double sum = 0;
      double moment = 0;
      for_each_phase(row, fractions[atom], steps[atom], [&](std::size_t x, const Complex& phase) {
        const double sine = (row.amplitudes[x] * phase).imag();
        sum += sine;
        moment += sine * static_cast<double>(x);
      });
      field += sum * wave_vector(cell, row.first) + (2 * pi * moment) * cell.reciprocal(0);
    }
    part.forces[atom] = system.charges[atom] * field;
  });
  return part;
}

EnergyAndForces fine_mesh_sum(const Splitting& splitting, const System& system, const WorkOptions& options) {
  const Int3 size = fine_grid(splitting, *system.cell);
  require_memory(FftSolver::kBytesPerPoint * product(size), "the exact far part");
  const Assignment splines = bspline_assignment(kFineOrder);
  return FftSolver(splines, deconvolved_gains(splitting.spectrum, splines, size, *system.cell), Gradient::of_weights)(
      system, options);
}

EnergyAndForces converged_far_sum(const Splitting& splitting, const System& system, const WorkOptions& options) {
  if (mesh_is_cheaper(splitting, system)) return fine_mesh_sum(splitting, system, options);
  // A cell much smaller than sigma still needs its first waves.
  const Vec3 heights = system.cell->heights();
  const double first_wave = 2 * pi / std::max({heights[0], heights[1], heights[2]});
  return wave_sum(splitting.spectrum, {std::hypot(1.15 * kConvergedSigmas / splitting.width, first_wave)}, system,
                  options);
}

// Each pair is met twice, so that each atom's sum has one order on any number of threads.
EnergyAndForces direct_sum(const System& system, const WorkOptions& options) {
  const ExcludedPartners excluded(system);
  EnergyAndForces part = zero_forces(system);
  std::vector<double> potentials(system.atoms());
  parallel_for(system.atoms(), options, "direct sum", [&](std::size_t atom) {
    if (system.charges[atom] == 0) return;
    std::vector<double> charges = system.charges;
    charges[atom] = 0;
    for (int partner : excluded.of(static_cast<int>(atom))) charges[partner] = 0;
    double potential = 0;
    Vec3 field;
    for (std::size_t other = 0; other < charges.size(); ++other) {
      if (charges[other] == 0) continue;
      const Vec3 d = system.positions[atom] - system.positions[other];
      const Radial kernel = whole_kernel(system.power, dot(d, d));
      potential += charges[other] * kernel.value;
      field -= (2 * charges[other] * kernel.slope) * d;
    }
    potentials[atom] = potential;
    part.forces[atom] = kCoulomb * system.charges[atom] * field;
  });
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    part.energy += kCoulomb / 2 * system.charges[atom] * potentials[atom];
  }
  part.virial = isolated_virial(system, part.forces);
  return part;
}

EnergyAndForces exact_coulomb(const System& system, const WorkOptions& options) {
  if (!system.cell) return direct_sum(system, options);
  const Splitting splitting = exact_splitting(system);
  EnergyAndForces part = converged_far_sum(splitting, system, options);
  return part += near_part(splitting, system, options).sum;
}

std::int64_t exact_sums_bytes(const std::optional<Splitting>& splitting, const System& system) {
  constexpr std::int64_t kBytesPerAtom = 300;  // The forces of each part, their differences, and the cell lists.
  std::int64_t grid = system.cell ? mesh_bytes(exact_splitting(system), system) : 0;
  if (splitting) grid = std::max(grid, mesh_bytes(*splitting, system));
  return grid + kBytesPerAtom * std::ssize(system.charges);
}

}  // namespace farsim
