#include "reference/mesh_method.hpp"

#include <map>

#include "reference/fourier.hpp"

namespace farsim {
namespace {

Grid potential_by(const GridFlow& flow, const Grid& charge) {
  return std::move(run_flow(without_mean_only_chains(flow), charge)[kPotentialArray]);
}

Grid potential_by(const Influence& influence, const Grid& charge) {
  Fourier fourier(charge.size);
  std::copy(charge.values.begin(), charge.values.end(), fourier.grid().values.begin());
  fourier.forward();
  const auto points = static_cast<double>(product(charge.size));
  for (std::size_t wave = 0; wave < fourier.spectrum().size(); ++wave)
    fourier.spectrum()[wave] *= influence.gain.values[wave] / points;
  fourier.backward();
  return fourier.grid();
}

}  // namespace

GridFlow without_mean_only_chains(const GridFlow& flow) {
  GridFlow kept = flow;
  kept.arrays.resize(2);
  kept.filters.clear();
  std::map<ArrayId, ArrayId> renumbered{{kChargeArray, kChargeArray}, {kPotentialArray, kPotentialArray}};
  const auto renumber = [&](ArrayId& array) {
    const auto [entry, is_new] = renumbered.try_emplace(array, static_cast<ArrayId>(kept.arrays.size()));
    if (is_new) kept.arrays.push_back(flow.arrays[array]);
    array = entry->second;
  };
  for (const auto& filter : flow.filters) {
    if (const auto* line = std::get_if<LineFilter>(&filter); line != nullptr && line->only_passes_mean) continue;
    std::visit(
        [&](auto& kind) {
          renumber(kind.input);
          renumber(kind.output);
        },
        kept.filters.emplace_back(filter));
  }
  renumber(kept.mean_input);
  renumber(kept.mean_output);
  return kept;
}

Grid potential_on(const Mesh& mesh, const Grid& charge) {
  Grid sum;
  for (const GridSolver& solver : mesh.solvers) {
    Grid potential = std::visit([&](const auto& kind) { return potential_by(kind, charge); }, solver);
    for (std::size_t point = 0; point < sum.values.size(); ++point) potential.values[point] += sum.values[point];
    sum = std::move(potential);
  }
  return sum;
}

}  // namespace farsim
