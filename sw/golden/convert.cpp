#include "golden/convert.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/fnv_hash.hpp"

namespace farsim {

std::vector<Atom> quantize_atoms(const Plan& plan, std::span<const Vec3> positions, std::span<const double> charges) {
  const WeightTable& table = plan.kernels->spread.weights;
  const Word one = Word{1} << table.position_bits;
  // An odd stencil is anchored at the nearest point, and an even one at the point below.
  const Word anchor_offset = table.support % 2 == 1 ? one / 2 : 0;
  std::vector<Atom> atoms(positions.size());
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    for (int axis : kAxes) {
      const int points = plan.grid()[axis];
      const double cells = positions[i][axis] / plan.lengths[axis];
      const double steps = (cells - std::floor(cells)) * static_cast<double>(points * one);
      const Word place = static_cast<Word>(std::floor(steps + 0.5)) + anchor_offset;
      atoms[i].cell[axis] = wrap_index(static_cast<int>(place >> table.position_bits), points);
      atoms[i].fraction[axis] = static_cast<std::uint32_t>(place & (one - 1));
    }
    atoms[i].charge = static_cast<std::int32_t>(std::lround(charges[i] / plan.lsb.charge));
  }
  return atoms;
}

EnergyAndForces to_physical(const Plan& plan, std::span<const AtomResult> results) {
  EnergyAndForces part;
  part.forces.resize(results.size());
  Wide energy = 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    for (int axis : kAxes) part.forces[i][axis] = static_cast<double>(results[i].force[axis]) * plan.lsb.force[axis];
    energy += results[i].energy;
  }
  part.energy = static_cast<double>(energy) * plan.lsb.energy;
  return part;
}

std::string digest_of(std::span<const AtomResult> results) {
  FnvHash hash;
  for (const AtomResult& result : results) {
    for (const Word word : {result.force[0], result.force[1], result.force[2], result.energy}) hash.add_word(word);
  }
  return fmt::format("{:016x}", hash.value());
}

}  // namespace farsim
