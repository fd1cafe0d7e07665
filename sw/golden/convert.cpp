#include "golden/convert.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/fnv_hash.hpp"

namespace farsim {

namespace {

void quantize_on_mesh(const Plan& plan, int mesh, std::span<const Vec3> positions, std::span<const double> charges,
                      std::span<Atom> atoms) {
  const WeightTable& table = plan.kernels->spreads[mesh].weights;
  const Word one = Word{1} << table.position_bits;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    for (int axis : kAxes) {
      const int points = plan.meshes[mesh].grid[axis];
      const double cells = positions[i][axis] / plan.lengths[axis];
      const double steps = (cells - std::floor(cells)) * static_cast<double>(points * one);
      const Word place = static_cast<Word>(std::floor(steps + 0.5)) + anchor_offset(table);
      atoms[i].cell[axis] = wrap_index(static_cast<int>(place >> table.position_bits), points);
      atoms[i].fraction[axis] = static_cast<std::uint32_t>(place & (one - 1));
    }
    atoms[i].charge = static_cast<std::int32_t>(std::lround(charges[i] / plan.meshes[mesh].lsb.charge));
  }
}

}  // namespace

std::vector<Atom> quantize_atoms(const Plan& plan, std::span<const Vec3> positions, std::span<const double> charges) {
  std::vector<Atom> atoms(plan.meshes.size() * positions.size());
  for (int mesh = 0; mesh < std::ssize(plan.meshes); ++mesh)
    quantize_on_mesh(plan, mesh, positions, charges, on_mesh(std::span(atoms), mesh, plan.meshes.size()));
  return atoms;
}

EnergyAndForces to_physical(const Plan& plan, std::span<const AtomResult> results) {
  EnergyAndForces far;
  far.forces.resize(results.size() / plan.meshes.size());
  for (int mesh = 0; mesh < std::ssize(plan.meshes); ++mesh) {
    const LsbValues& lsb = plan.meshes[mesh].lsb;
    const std::span<const AtomResult> own = on_mesh(results, mesh, plan.meshes.size());
    Wide energy = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (int axis : kAxes) far.forces[i][axis] += static_cast<double>(own[i].force[axis]) * lsb.force[axis];
      energy += own[i].energy;
    }
    far.energy += static_cast<double>(energy) * lsb.energy;
  }
  return far;
}

std::string digest_of(std::span<const AtomResult> results) {
  FnvHash hash;
  for (const AtomResult& result : results) {
    for (const Word word : {result.force[0], result.force[1], result.force[2], result.energy}) hash.add_word(word);
  }
  return fmt::format("{:016x}", hash.value());
}

}  // namespace farsim
