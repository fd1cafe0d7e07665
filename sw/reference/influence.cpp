#include "reference/influence.hpp"

#include "reference/assignment.hpp"

namespace farsim {
namespace {

using std::numbers::pi;

/// `kernel(mode, k)` is the corrected spectrum.
template <class Kernel>
WaveGains tabulate(const Int3& size, const Cell& cell, Kernel kernel) {
  WaveGains gains{size, cell, Grid(spectrum_size(size)), Grid(spectrum_size(size))};
  const double density = static_cast<double>(product(size)) / cell.volume();
  for_each_wave(size, cell, [&](std::size_t index, const Int3& mode, const Vec3& k) {
    if (index == 0) return;
    const Radial value = kernel(mode, k);
    gains.gain.values[index] = density * value.value;
    gains.slope.values[index] = density * value.slope;
  });
  return gains;
}

}  // namespace

EnergyAndVirial WaveGains::totals(const Spectrum& charge) const {
  double energy = 0;
  Tensor strain{};
  for_each_wave(size, cell, [&](std::size_t index, const Int3& mode, const Vec3& k) {
    const bool has_mirror = mode[0] > 0 && 2 * mode[0] < size[0];
    const double power = (has_mirror ? 2 : 1) * std::norm(charge[index]);
    energy += power * gain.values[index];
    add_outer(strain, power * slope.values[index], k, k);
  });
  const double scale = kCoulomb / 2 / static_cast<double>(product(size));
  EnergyAndVirial totals{scale * energy};
  add_scaled(totals.virial, 2 * scale, strain);
  add_isotropic(totals.virial, totals.energy);
  return totals;
}

WaveGains deconvolved_gains(const RadialFunction& spectrum, const Assignment& assignment, const Int3& size,
                            const Cell& cell) {
  const AxisProduct correction(size, 1, [&](double angle) { return std::pow(assignment.response(angle), -2); });
  return tabulate(size, cell, [&](const Int3& mode, const Vec3& k) {
    const Radial kernel = spectrum(dot(k, k));
    if (kernel.value == 0) return kernel;  // The correction may have overflowed.
    return Radial{kernel.value * correction(mode), kernel.slope * correction(mode)};
  });
}

WaveGains optimal_gains(const RadialFunction& spectrum, int order, const Int3& size, const Cell& cell) {
  const AxisProduct power(size, 3, [order](double angle) { return bspline_transform(2 * order, angle); });
  const Assignment splines = bspline_assignment(order);
  const AxisProduct aliased_power(
      size, 1, [&](double angle) { return splines.response(angle) * bspline_transform(order, angle); });
  return tabulate(size, cell, [&](const Int3& mode, const Vec3& k) {
    double sum = 0;
    for_each_point(Box{{-1, -1, -1}, {3, 3, 3}}, [&](const Int3& period) {
      const Int3 shift{period[0] * size[0], period[1] * size[1], period[2] * size[2]};
      const double alias_power = power(mode + shift);
      if (alias_power < 1e-9 * power(mode)) return;
      Vec3 alias = k;
      for (int axis : kAxes) alias += (2 * pi * shift[axis]) * cell.reciprocal(axis);
      sum += dot(k, alias) * alias_power * spectrum(dot(alias, alias)).value;
    });
    const double gain = sum / (dot(k, k) * aliased_power(mode) * aliased_power(mode));
    const Radial kernel = spectrum(dot(k, k));
    return Radial{gain, kernel.value == 0 ? 0 : gain * kernel.slope / kernel.value};
  });
}

}  // namespace farsim
