#include "methods/strain.hpp"

#include "core/fft_size.hpp"
#include "methods/methods.hpp"
#include "methods/useries/series.hpp"
#include "methods/useries/useries.hpp"
#include "reference/flow_building.hpp"

namespace farsim {
namespace {

/// A term's gain is exp(-sigma² k² / 2) over the volume, so stretching an axis gives it the factor 1 - sigma² k² there.
GridFlow stretched_gaussians(const MethodConfig& method, const Assignment& window, const Cell& cell, int stretched) {
  const Int3 size = *method.grid;
  const Vec3 spacings = spacings_of(cell, size);
  const double density = static_cast<double>(product(size)) / cell.volume();
  const int count = std::min(*method.own.of<USeriesConfig>().terms, terms_that_matter(method, cell));
  const std::vector<GaussianTerm> terms = useries_terms(method, count);
  GridFlow flow = empty_flow(size);
  std::vector<ArrayId> arrays(count, kChargeArray);
  for (int axis : kAxes) {
    for (int j = 0; j < count; ++j) {
      const double width = terms[j].sigma / spacings[axis];
      const auto response = [&](double angle) {
        const double exponent = width * width * angle * angle;
        return (axis == stretched ? 1 - exponent : 1) * std::exp(-exponent / 2) / std::pow(window.response(angle), 2);
      };
      const std::vector<double> taps = taps_with_response(response, size[axis], method.tap_tolerance);
      const std::string name = "virial's term " + std::to_string(j) + " after " + kAxisNames[axis];
      const ArrayId output = axis == 2 ? kPotentialArray : add_array(flow, name, size);
      flow.filters.emplace_back(
          LineFilter{arrays[j], output, axis, axis == 2 ? scaled(taps, density * terms[j].volume) : taps});
      arrays[j] = output;
    }
  }
  return flow;
}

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
  if (row == column && &chosen == &useries_method() && method.solver != Solver::fft)
    return {{*method.grid, window, {stretched_gaussians(method, window, cell, row)}}};
  MethodConfig by_fft = method;
  for (int axis : kAxes) (*by_fft.grid)[axis] = next_fft_size((*method.grid)[axis], radices);
  return {{*by_fft.grid, window, {strained_gains(chosen.gains(by_fft, cell), row, column)}}};
}

}  // namespace farsim
