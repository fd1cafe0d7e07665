#include "reference/filters.hpp"

#include <algorithm>
#include <cmath>

#include "reference/flow_building.hpp"
#include "reference/fourier.hpp"

namespace farsim {
namespace {

/// With more rows than this, three FFTs give a stencil's sum sooner.
constexpr std::size_t kMostDirectRows = 6;

int reach_of(const std::vector<double>& taps) { return static_cast<int>(taps.size()) - 1; }

void add_scaled(double* output, double scale, const double* input, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) output[i] += scale * input[i];
}

/// output[x] += sum over k of taps[|k|] * input[x + k], on a ring.
void add_convolved(double* output, const std::vector<double>& taps, const double* input, int points) {
  for (int k = -reach_of(taps); k <= reach_of(taps); ++k) {
    const int shift = wrap_index(k, points);
    add_scaled(output, taps[std::abs(k)], input + shift, points - shift);
    add_scaled(output + points - shift, taps[std::abs(k)], input, shift);
  }
}

void apply_by_fft(const StencilFilter& filter, const Grid& input, Grid& output) {
  const Int3& size = input.size;
  Fourier fourier(size);
  Grid& grid = fourier.grid();
  for (const StencilRow& row : filter.rows) {
    for (int k = -reach_of(row.taps); k <= reach_of(row.taps); ++k) {
      grid[{wrap_index(-k, size[0]), wrap_index(-row.dy, size[1]), wrap_index(-row.dz, size[2])}] +=
          row.taps[std::abs(k)];
    }
  }
  fourier.forward();
  const Spectrum kernel = fourier.spectrum();
  std::copy(input.values.begin(), input.values.end(), grid.values.begin());
  fourier.forward();
  for (std::size_t index = 0; index < kernel.size(); ++index) fourier.spectrum()[index] *= kernel[index];
  fourier.backward();
  add_scaled(output.values.data(), 1 / static_cast<double>(product(size)), grid.values.data(), grid.values.size());
}

}  // namespace

void apply_filter(const LineFilter& filter, const Grid& input, Grid& output) {
  const int inputs = input.size[filter.axis];
  const int outputs = output.size[filter.axis];
  const int reach = reach_of(filter.taps);
  std::size_t stride = 1;
  for (int axis = 0; axis < filter.axis; ++axis) stride *= input.size[axis];
  for (std::size_t block = 0; block < input.values.size() / (stride * inputs); ++block) {
    const double* from = &input.values[block * stride * inputs];
    double* to = &output.values[block * stride * outputs];
    if (stride == 1 && filter.down == filter.up) {
      add_convolved(to, filter.taps, from, inputs);
      continue;
    }
    for (int i = 0; i < outputs; ++i) {
      for (int k = wrap_index(reach - i * filter.down, filter.up) - reach; k <= reach; k += filter.up) {
        const int source = wrap_index((i * filter.down + k) / filter.up, inputs);
        add_scaled(to + i * stride, filter.taps[std::abs(k)], from + source * stride, stride);
      }
    }
  }
}

void apply_filter(const StencilFilter& filter, const Grid& input, Grid& output) {
  if (filter.rows.size() > kMostDirectRows) return apply_by_fft(filter, input, output);
  const Int3& size = input.size;
  for_each_point(Box{{}, {1, size[1], size[2]}}, [&](const Int3& line) {
    for (const StencilRow& row : filter.rows) {
      const Int3 source{0, wrap_index(line[1] + row.dy, size[1]), wrap_index(line[2] + row.dz, size[2])};
      add_convolved(&output[line], row.taps, &input.values[flat_index(source, size)], size[0]);
    }
  });
}

Grid filtered(const LineFilter& filter, const Grid& input) {
  Grid output(filtered_size(filter, input.size));
  apply_filter(filter, input, output);
  return output;
}

Grid filtered(const StencilFilter& filter, const Grid& input) {
  Grid output(input.size);
  apply_filter(filter, input, output);
  return output;
}

}  // namespace farsim
