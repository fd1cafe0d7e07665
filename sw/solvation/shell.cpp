#include "solvation/shell.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "core/errors.hpp"
#include "core/grid_limits.hpp"
#include "reference/bins.hpp"

namespace farsim {
namespace {

/// Cells beyond the shell: for its last faces, and for the stencil of a charge.
constexpr int kSpareCells = 3;
constexpr int kSamplesPerFace = 16;

/// An atom's shell, in spacings from the mesh's origin.
struct Shell {
  Vec3 centre;
  double inner;
  double outer;

  double solvent_share(double distance) const {
    const double t = std::clamp((distance - inner) / (outer - inner), 0.0, 1.0);
    return t * t * t * (10 - 15 * t + 6 * t * t);
  }
};

std::vector<const Shell*> shells_at(const std::vector<const Shell*>& shells, int axis, int place) {
  std::vector<const Shell*> found;
  for (const Shell* shell : shells) {
    if (std::abs(shell->centre[axis] - place) < shell->outer) found.push_back(shell);
  }
  return found;
}

/// The solvent's share along the line that starts at `start`, at kSamplesPerFace places in each spacing.
void sample_line(const std::vector<const Shell*>& shells, const Int3& start, int axis, std::vector<double>& shares) {
  std::ranges::fill(shares, 1.0);
  for (const Shell* shell : shells) {
    Vec3 across = shell->centre - to_vec3(start);
    const double centre = std::exchange(across[axis], 0);
    const double half_chord = std::sqrt(std::max(0.0, shell->outer * shell->outer - dot(across, across)));
    const auto end = static_cast<int>((centre + half_chord) * kSamplesPerFace) + 1;
    for (auto sample = static_cast<int>((centre - half_chord) * kSamplesPerFace); sample < end; ++sample) {
      const double along = (sample + 0.5) / kSamplesPerFace - centre;
      if (shares[sample] > 0) shares[sample] *= shell->solvent_share(std::sqrt(along * along + dot(across, across)));
    }
  }
}

}  // namespace

double least_depth(const System& system) {
  if (system.radii.empty())
    throw InputError(system.description + " has no radii: give a PQR file with --system, such as pdb2pqr writes");
  if (const auto least = std::ranges::min_element(system.radii); *least < 0) {
    throw InputError(fmt::format("atom {} (counted from 1) has the radius {}, which must not be negative",
                                 least - system.radii.begin() + 1, *least));
  }
  const Bins bins(system, std::max(std::ranges::max(system.radii), 1.0));
  std::vector<double> depths = system.radii;
  bins.for_each_pair([&](int atom, int other, const Vec3&) {
    const double distance = norm(system.positions[atom] - system.positions[other]);
    depths[atom] = std::max(depths[atom], system.radii[other] - distance);
    depths[other] = std::max(depths[other], system.radii[atom] - distance);
  });
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    if (system.charges[atom] == 0) continue;
    if (depths[atom] == 0) {
      throw InputError(fmt::format(
          "atom {} (counted from 1) has a charge and a radius of 0, and lies within no other atom: give it a radius",
          atom + 1));
    }
    least = std::min(least, depths[atom]);
  }
  return least;
}

SolventMesh mesh_around(const System& system, double shell, double spacing) {
  SolventMesh mesh{{}, spacing, {}};
  for (int axis : kAxes) {
    double low = std::numeric_limits<double>::infinity();
    double high = -low;
    for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
      low = std::min(low, system.positions[atom][axis] - (1 + shell) * system.radii[atom]);
      high = std::max(high, system.positions[atom][axis] + (1 + shell) * system.radii[atom]);
    }
    const int half = static_cast<int>(std::min(std::ceil((high - low) / 2 / spacing), 5e5)) + kSpareCells;
    mesh.size[axis] = 2 * half + 1;
    mesh.origin[axis] = (low + high) / 2 - half * spacing;
  }
  if (within_grid_limits(mesh.size)) return mesh;
  throw InfeasibleError(
      fmt::format("at a spacing of {:g} Å the mesh round these atoms is {}; {}: raise solvent.spacing", spacing,
                  to_string(mesh.size), grid_limits_text()));
}

std::array<Grid, 3> face_permittivities(const System& system, const SolventConfig& solvent, const SolventMesh& mesh) {
  std::vector<Shell> shells;
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    const double radius = system.radii[atom] / mesh.spacing;
    const Vec3 centre = 1 / mesh.spacing * (system.positions[atom] - mesh.origin);
    if (radius > 0) shells.push_back({centre, radius, (1 + solvent.shell) * radius});
  }
  std::vector<const Shell*> all;
  all.reserve(shells.size());
  for (const Shell& shell : shells) all.push_back(&shell);

  std::array<Grid, 3> faces;
  for (int axis : kAxes) {
    const int across = (axis + 1) % 3;
    const int up = (axis + 2) % 3;
    faces[axis] = Grid(mesh.size);
    std::vector<double> shares(std::size_t{kSamplesPerFace} * mesh.size[axis]);
    for (Int3 start; start[up] < mesh.size[up]; ++start[up]) {
      const std::vector<const Shell*> in_plane = shells_at(all, up, start[up]);
      for (start[across] = 0; start[across] < mesh.size[across]; ++start[across]) {
        sample_line(shells_at(in_plane, across, start[across]), start, axis, shares);
        for (Int3 cell = start; cell[axis] < mesh.size[axis]; ++cell[axis]) {
          double resistance = 0;
          for (int sample = 0; sample < kSamplesPerFace; ++sample) {
            const double share = shares[cell[axis] * kSamplesPerFace + sample];
            resistance += 1 / (solvent.inside + (solvent.outside - solvent.inside) * share);
          }
          faces[axis][cell] = kSamplesPerFace / resistance;
        }
      }
    }
  }
  return faces;
}

}  // namespace farsim
