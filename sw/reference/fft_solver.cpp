#include "reference/fft_solver.hpp"

namespace farsim {

FftSolver::FftSolver(const Assignment& assignment, WaveGains gains, Gradient gradient)
    : weights_(assignment), gains_(std::move(gains)), gradient_(gradient), fourier_(gains_.size) {}

EnergyAndForces FftSolver::operator()(const System& system, const WorkOptions& options) {
  const Stencils stencils(weights_, gains_.size, gains_.cell, system, options);
  stencils.spread(fourier_.grid());
  fourier_.forward();
  Spectrum& spectrum = fourier_.spectrum();
  const EnergyAndVirial totals = gains_.totals(spectrum);
  const double normalization = 1 / static_cast<double>(product(gains_.size));
  for (std::size_t index = 0; index < spectrum.size(); ++index) {
    spectrum[index] *= normalization * gains_.gain.values[index];
  }
  if (gradient_ == Gradient::in_k_space) return {totals.energy, field_forces(stencils, system.atoms()), totals.virial};
  fourier_.backward();
  return {totals.energy, stencils.interpolate(fourier_.grid()).forces, totals.virial};
}

std::vector<Vec3> FftSolver::field_forces(const Stencils& stencils, std::size_t atoms) {
  const Spectrum potential = fourier_.spectrum();
  std::vector<Vec3> forces(atoms);
  for (int axis : kAxes) {
    for_each_wave(gains_.size, gains_.cell, [&](std::size_t index, const Int3& mode, const Vec3&) {
      // The highest mode of an even grid is a cosine, whose slope vanishes on the grid.
      const double k = 2 * mode[axis] == gains_.size[axis] ? 0 : 2 * std::numbers::pi * mode[axis];
      fourier_.spectrum()[index] = {k * potential[index].imag(), -k * potential[index].real()};
    });
    fourier_.backward();
    stencils.add_field_forces(fourier_.grid(), gains_.cell.reciprocal(axis), forces);
  }
  return forces;
}

}  // namespace farsim
