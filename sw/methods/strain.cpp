#include "methods/strain.hpp"

#include "core/fft_size.hpp"
#include "methods/methods.hpp"

namespace farsim {
namespace {

Influence strained_gains(const WaveGains& gains, int row, int column) {
  Influence strained{gains.gain};
  for_each_wave(gains.size, gains.cell, [&](std::size_t index, const Int3& mode, const Vec3& k) {
    double& gain = strained.gain.values[index];
    gain = (row == column ? gain : 0) + 2 * gains.slope.values[index] * k[row] * k[column];
    // The highest mode of an even grid stands for both k and -k, whose shears cancel.
    for (int axis : kAxes) {
      if (row != column && 2 * mode[axis] == gains.size[axis]) gain = 0;
    }
  });
  return strained;
}

}  // namespace

MeshMethod strain_derivative(const MethodConfig& method, const Cell& cell, int row, int column,
                             const std::vector<int>& radices) {
  const Method& chosen = method_of(method);
  const Assignment window = chosen.assignment(method);
  if (row == column) {
    if (std::optional<GridFlow> flow = chosen.stretched_flow(method, cell, row))
      return {{*method.grid, window, {std::move(*flow)}}};
  }
  MethodConfig by_fft = method;
  for (int axis : kAxes) (*by_fft.grid)[axis] = next_fft_size((*method.grid)[axis], radices);
  return {{*by_fft.grid, window, {strained_gains(chosen.gains(by_fft, cell), row, column)}}};
}

}  // namespace farsim
