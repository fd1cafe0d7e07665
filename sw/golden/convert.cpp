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

/// Places the atoms in cells by their positions as the first mesh holds them, which also choose their home nodes. So a
/// node whose home box is made of whole cells has no atom outside them.
void quantize_in_cells(const Plan& plan, int mesh, std::span<const Atom> on_first, std::span<Atom> atoms) {
  const WeightTable& first_table = plan.kernels->spreads[0].weights;
  const int order = plan.kernels->spreads[mesh].weights.support;
  const int bits = first_table.position_bits;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    for (int axis : kAxes) {
      const Word steps = Word{plan.grid()[axis]} << bits;
      const Wide position = position_of(on_first[i], axis, first_table, plan.grid()[axis]);
      const auto place = static_cast<Word>((position << bits) * (plan.meshes[mesh].grid[axis] / order) / steps);
      atoms[i].cell[axis] = cell_anchor(static_cast<int>(place >> bits), order);
      atoms[i].fraction[axis] = static_cast<std::uint32_t>(place & ((Word{1} << bits) - 1));
    }
    atoms[i].charge = on_first[i].charge;
  }
}

}  // namespace

Word position_of(const Atom& atom, int axis, const WeightTable& table, int points) {
  const Word steps = Word{points} << table.position_bits;
  return ((Word{atom.cell[axis]} << table.position_bits) + atom.fraction[axis] - anchor_offset(table) + steps) % steps;
}

std::vector<Atom> quantize_atoms(const Plan& plan, std::span<const Vec3> positions, std::span<const double> charges) {
  std::vector<Atom> atoms(plan.meshes.size() * positions.size());
  const auto part = [&](int mesh) { return on_mesh(std::span(atoms), mesh, plan.meshes.size()); };
  for (int mesh = 0; mesh < std::ssize(plan.meshes); ++mesh) {
    plan.meshes[mesh].within_cell ? quantize_in_cells(plan, mesh, part(0), part(mesh))
                                  : quantize_on_mesh(plan, mesh, positions, charges, part(mesh));
  }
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
