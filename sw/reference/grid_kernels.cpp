#include "reference/grid_kernels.hpp"

#include "reference/flow_building.hpp"
#include "reference/influence.hpp"

namespace farsim {
namespace {

/// From point 0 to the nearest image of a point.
Vec3 offset_of(const Int3& point, const Int3& size, const Vec3& spacings) {
  Vec3 offset;
  for (int axis : kAxes) offset[axis] = signed_mode(point[axis], size[axis]) * spacings[axis];
  return offset;
}

}  // namespace

Grid inverse_dft(const Grid& gain, const Int3& size) {
  Fourier fourier(size, Fourier::Code::scalar);
  for (std::size_t index = 0; index < gain.values.size(); ++index) {
    fourier.spectrum()[index] = gain.values[index] / static_cast<double>(product(size));
  }
  fourier.backward();
  return fourier.grid();
}

int kink_margin(int order) { return 3 * order / 2 - 1; }

std::vector<double> two_scale_taps(int order) {
  std::vector<double> taps(order / 2 + 1, std::ldexp(1.0, 1 - order));
  for (int k = order / 2; k > 0; --k) taps[k - 1] = taps[k] * (order / 2.0 + k) / (order / 2.0 - k + 1);
  return taps;
}

Grid interpolated_kernel(const RadialFunction& kernel, const Assignment& splines, const Int3& size, const Cell& cell) {
  const Vec3 spacings = spacings_of(cell, size);
  Fourier fourier(size);
  for_each_point(Box{{}, size}, [&](const Int3& point) {
    const Vec3 offset = offset_of(point, size, spacings);
    fourier.grid()[point] = kernel(dot(offset, offset)).value;
  });
  fourier.forward();
  std::vector<double> samples;
  for (int point = 0; 2 * point < splines.support; ++point) samples.push_back(splines.weight(point));
  const AxisProduct correction(size, 1, [&](double angle) { return std::pow(taps_response(samples, angle), -2); });
  Grid gain(spectrum_size(size));
  for_each_wave(size, cell, [&](std::size_t index, const Int3& mode, const Vec3&) {
    gain.values[index] = fourier.spectrum()[index].real() * correction(mode);
  });
  return inverse_dft(gain, size);
}

Grid band_kernel(const Splitting& inner, const Splitting& outer, const Assignment& splines, const Int3& size,
                 const Cell& cell) {
  const auto band = [&](double k2) { return Radial{inner.spectrum(k2).value - outer.spectrum(k2).value}; };
  Grid gain = deconvolved_gains(band, splines, size, cell).gain;
  // Dividing by the splines' response magnifies the shortest waves so much that the kernel would ring past the end of
  // its stencil. Those waves carry next to nothing, so they are faded out where the magnification nears 1000.
  for_each_wave(size, cell, [&](std::size_t index, const Int3& mode, const Vec3&) {
    const Vec3 share{2.0 * mode[0] / size[0], 2.0 * mode[1] / size[1], 2.0 * mode[2] / size[2]};
    gain.values[index] *= std::exp(-std::pow(dot(share, share) * splines.support / 8.5, 8));
  });
  gain.values[0] = (outer.near_volume - inner.near_volume) * static_cast<double>(product(size)) / cell.volume();
  return inverse_dft(gain, size);
}

std::vector<StencilRow> stencil_rows(const Grid& kernel, const Vec3& spacings, double tolerance, double radius) {
  const Int3& size = kernel.size;
  std::vector<StencilRow> rows;
  for_each_point(Box{{}, {1, size[1], size[2]}}, [&](Int3 point) {
    StencilRow row{signed_mode(point[1], size[1]), signed_mode(point[2], size[2]), {}};
    for (; 2 * point[0] <= size[0] && norm(offset_of(point, size, spacings)) <= radius; ++point[0]) {
      row.taps.push_back(2 * point[0] == size[0] ? kernel[point] / 2 : kernel[point]);
    }
    while (!row.taps.empty() && std::abs(row.taps.back()) < tolerance * std::abs(kernel.values[0])) row.taps.pop_back();
    if (!row.taps.empty()) rows.push_back(std::move(row));
  });
  return rows;
}

}  // namespace farsim
