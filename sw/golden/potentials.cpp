#include "golden/potentials.hpp"

#include <algorithm>

namespace farsim {

std::vector<double> far_potentials(const Plan& plan, std::vector<Atom> atoms, const GoldenResult& golden) {
  std::vector<double> potentials(atoms.size() / plan.meshes.size());
  std::vector<AtomResult> results(potentials.size());
  for (const InterpolationStage& stage : plan.stages_of_kind<InterpolationStage>()) {
    const std::span<Atom> probes = on_mesh(std::span(atoms), stage.mesh, plan.meshes.size());
    std::int32_t largest = 1;
    for (const Atom& probe : probes) largest = std::max(largest, std::abs(probe.charge));
    for (Atom& probe : probes) probe.charge = largest;

    const Subgrid& grid = golden.arrays[stage.input];
    interpolate_atoms(plan.kernels->interpolations[stage.mesh], probes, grid.box(), grid, results);
    const LsbValues& lsb = plan.meshes[stage.mesh].lsb;
    for (std::size_t i = 0; i < results.size(); ++i)
      potentials[i] += 2 * static_cast<double>(results[i].energy) * lsb.energy / (largest * lsb.charge);
  }
  return potentials;
}

}  // namespace farsim
