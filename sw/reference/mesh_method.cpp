#include "reference/mesh_method.hpp"

#include "reference/fourier.hpp"

namespace farsim {
namespace {

Grid potential_by(const GridFlow& flow, const Grid& charge) {
  return std::move(run_flow(flow, charge)[kPotentialArray]);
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
