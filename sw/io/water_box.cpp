#include "io/water_box.hpp"

#include <algorithm>
#include <numbers>

#include "core/box.hpp"
#include "core/embedded_file.hpp"
#include "core/errors.hpp"
#include "core/random.hpp"
#include "io/atom_limit.hpp"

namespace farsim {
std::span<const EmbeddedFile> liquid_files();
}

namespace farsim::io {
namespace {

// TIP3P: Jorgensen et al., J. Chem. Phys. 79, 926 (1983).
constexpr double kBondLength = 0.9572;
constexpr double kHalfAngle = 104.52 / 2 * std::numbers::pi / 180;
constexpr double kHydrogenCharge = 0.417;
constexpr double kVolumePerMolecule = 30.5;  // 0.98 g/cm³

constexpr double kClosestOxygens = 2.5;
constexpr double kClosestAtoms = 1.5;
/// Molecules whose oxygens are farther apart than this cannot overlap.
constexpr double kReach = kClosestAtoms + 2 * kBondLength;

using Water = std::array<Vec3, 3>;

double squared(const Vec3& v) { return dot(v, v); }

Vec3 random_direction(Random& random) {
  while (true) {
    Vec3 v;
    for (int axis : kAxes) v[axis] = random.uniform(-1, 1);
    if (squared(v) > 0.01 && squared(v) <= 1) return (1 / norm(v)) * v;
  }
}

/// `bisector` has unit length, and `across` is at right angles to it.
Water molecule_at(const Vec3& oxygen, const Vec3& bisector, const Vec3& across) {
  const Vec3 middle = oxygen + kBondLength * std::cos(kHalfAngle) * bisector;
  const Vec3 half_span = kBondLength * std::sin(kHalfAngle) / norm(across) * across;
  return {oxygen, middle + half_span, middle - half_span};
}

Water randomly_turned(const Vec3& oxygen, Random& random) {
  const Vec3 bisector = random_direction(random);
  Vec3 across;
  while (squared(across) < 0.01) across = cross(bisector, random_direction(random));
  return molecule_at(oxygen, bisector, across);
}

bool overlap(const Water& a, const Water& b) {
  return std::any_of(a.begin(), a.end(), [&](const Vec3& p) {
    return std::any_of(b.begin(), b.end(),
                       [&](const Vec3& q) { return squared(p - q) < kClosestAtoms * kClosestAtoms; });
  });
}

/// Random sequential addition, with the molecules binned by their oxygens.
class Packing {
 public:
  Packing(const Cell& cell, int molecules) : cell_(cell) {
    const double bin_side = std::max(kReach, std::cbrt(cell.volume() / molecules));
    for (int axis : kAxes) bins_[axis] = std::clamp(static_cast<int>(cell.heights()[axis] / bin_side), 1, molecules);
    last_in_bin_.assign(product(bins_), -1);
    positions_.reserve(std::size_t{3} * molecules);
  }

  /// Returns false if no room was found.
  bool add(Random& random) {
    constexpr int kPlaces = 20'000, kTurns = 8;
    for (int place = 0; place < kPlaces; ++place) {
      Vec3 fractional;
      Int3 bin;
      for (int axis : kAxes) {
        fractional[axis] = random.uniform();
        bin[axis] = static_cast<int>(fractional[axis] * bins_[axis]);
      }
      const Vec3 oxygen = cell_.cartesian(fractional);
      if (!gather_neighbours(oxygen, bin)) continue;
      for (int turn = 0; turn < kTurns; ++turn) {
        const Water molecule = randomly_turned(oxygen, random);
        if (std::any_of(near_.begin(), near_.end(), [&](const Water& other) { return overlap(molecule, other); }))
          continue;
        int& last = last_in_bin_[flat_index(bin, bins_)];
        previous_in_bin_.push_back(last);
        last = static_cast<int>(previous_in_bin_.size()) - 1;
        positions_.insert(positions_.end(), molecule.begin(), molecule.end());
        return true;
      }
    }
    return false;
  }

  std::vector<Vec3> take_positions() { return std::move(positions_); }

 private:
  /// Returns false as soon as another oxygen is too close.
  bool gather_neighbours(const Vec3& oxygen, const Int3& home) {
    constexpr std::array kNearestFirst{0, -1, 1};
    near_.clear();
    for (int index = 0; index < 27; ++index) {
      const Int3 step = point_at(index, {3, 3, 3});
      Int3 bin;
      Vec3 cells;
      for (int axis : kAxes) {
        const int unwrapped = home[axis] + kNearestFirst[step[axis]];
        bin[axis] = wrap_index(unwrapped, bins_[axis]);
        cells[axis] = unwrapped < 0 ? -1 : unwrapped == bins_[axis] ? 1 : 0;
      }
      const Vec3 shift = cell_.cartesian(cells);
      for (int other = last_in_bin_[flat_index(bin, bins_)]; other >= 0; other = previous_in_bin_[other]) {
        const Vec3* atoms = &positions_[3 * other];
        const double distance_squared = squared(atoms[0] + shift - oxygen);
        if (distance_squared < kClosestOxygens * kClosestOxygens) return false;
        if (distance_squared < kReach * kReach) near_.push_back({atoms[0] + shift, atoms[1] + shift, atoms[2] + shift});
      }
    }
    return true;
  }

  Cell cell_;
  Int3 bins_;
  std::vector<int> last_in_bin_;
  std::vector<int> previous_in_bin_;
  std::vector<Vec3> positions_;
  std::vector<Water> near_;
};

/// Empty if the molecules jam, as a few in a tiny cell can.
std::vector<Vec3> try_to_pack(const Cell& cell, int molecules, Random& random) {
  Packing packing(cell, molecules);
  for (int molecule = 0; molecule < molecules; ++molecule) {
    if (!packing.add(random)) return {};
  }
  return packing.take_positions();
}

void add_charges_and_bonds(Contents& water) {
  std::vector<AtomPair>& bonds = water.topology.bonds;
  for (std::int32_t oxygen = 0; oxygen < std::ssize(water.positions); oxygen += 3) {
    water.charges.insert(water.charges.end(), {-2 * kHydrogenCharge, kHydrogenCharge, kHydrogenCharge});
    bonds.insert(bonds.end(), {{oxygen, oxygen + 1}, {oxygen, oxygen + 2}});
  }
}

}  // namespace

std::vector<double> water_c6(std::size_t atoms) {
  constexpr double kOxygenC6 = 595.0;
  std::vector<double> c6(atoms);
  for (std::size_t oxygen = 0; oxygen < atoms; oxygen += 3) c6[oxygen] = kOxygenC6;
  return c6;
}

Cell liquid_cube(int molecules) {
  // Rounded, so that the last bit of a library's cube root does not matter.
  const double side = std::round(100 * std::cbrt(molecules * kVolumePerMolecule)) / 100;
  return Cell::rectangular({side, side, side});
}

Contents water_box(int molecules, int seed, const Cell& cell) {
  constexpr double kMostCompression = 1.1;
  constexpr int kAttempts = 10;
  require_room_for_atoms(std::int64_t{3} * molecules, "system.water_molecules");
  Contents water;
  water.cell = cell;
  const double liquid_molecules = water.cell->volume() / kVolumePerMolecule;
  Random random(seed);
  for (int attempt = 0; water.positions.empty(); ++attempt) {
    if (attempt == kAttempts || molecules > kMostCompression * liquid_molecules) {
      throw InputError(
          fmt::format("{} water molecules do not fit in system.cell, which holds {:.0f} as a liquid: lower "
                      "system.water_molecules, or leave system.cell out",
                      molecules, std::floor(liquid_molecules)));
    }
    water.positions = try_to_pack(*water.cell, molecules, random);
  }
  add_charges_and_bonds(water);
  return water;
}

Contents liquid_water(int molecules) {
  const EmbeddedFile* file = find_file(liquid_files(), fmt::format("{}.txt", molecules));
  if (file == nullptr) {
    throw InputError(
        fmt::format("system.water = liquid has boxes of 216 and 7853 molecules, and system.water_molecules is {}: for "
                    "another size, use system.replicate, or system.water = random",
                    molecules));
  }
  Contents water;
  water.cell = liquid_cube(molecules);
  // A line has the oxygen's place in hundredths of an Å, the direction of the bisector, and the plane's normal.
  for (std::string_view text = file->text; !text.empty();) {
    const Fields fields = split(take_line(text));
    std::array<Vec3, 3> vectors;
    for (std::size_t i = 0; i < 9; ++i) vectors[i / 3].values[i % 3] = *to_real(fields[i]);
    const Vec3 bisector = 1 / norm(vectors[1]) * vectors[1];
    const Water molecule = molecule_at(0.01 * vectors[0], bisector, cross(bisector, vectors[2]));
    water.positions.insert(water.positions.end(), molecule.begin(), molecule.end());
  }
  add_charges_and_bonds(water);
  return water;
}

}  // namespace farsim::io
