#include "reference/filters.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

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

double gain_of(const LineFilter& filter) { return taps_response(filter.taps, 0) / filter.up; }

double gain_of(const StencilFilter& filter) {
  double gain = 0;
  for (const StencilRow& row : filter.rows) gain += taps_response(row.taps, 0);
  return gain;
}

/// The mean that the filters give `mean_output` if `mean_input` has this one.
double passed_mean(const GridFlow& flow, double mean) {
  std::vector<double> means(flow.arrays.size());
  means[flow.mean_input] = mean;
  for (const auto& any_filter : flow.filters)
    std::visit([&](const auto& filter) { means[filter.output] += gain_of(filter) * means[filter.input]; }, any_filter);
  return means[flow.mean_output];
}

void remove_mean(const GridFlow& flow, std::vector<Grid>& arrays) {
  const std::vector<double>& input = arrays[flow.mean_input].values;
  const double mean = std::accumulate(input.begin(), input.end(), 0.0) / static_cast<double>(input.size());
  const double offset = passed_mean(flow, mean) + flow.other_mean_gain * mean;
  for (double& value : arrays[flow.mean_output].values) value -= offset;
}

}  // namespace

double constant_gain(const GridFlow& flow) { return passed_mean(flow, 1); }

std::size_t filters_before_mean(const GridFlow& flow) {
  const auto output_of = [](const auto& filter) { return filter.output; };
  std::size_t count = flow.filters.size();
  while (count > 0 && std::visit(output_of, flow.filters[count - 1]) != flow.mean_output) --count;
  return count;
}

double taps_response(const std::vector<double>& taps, double angle) {
  double sum = 0;
  for (int k = reach_of(taps); k >= 0; --k) sum += (k > 0 ? 2 : 1) * taps[k] * std::cos(k * angle);
  return sum;
}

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

std::vector<Grid> run_flow(const GridFlow& flow, Grid charge) {
  std::vector<Grid> arrays;
  arrays.push_back(std::move(charge));
  while (arrays.size() < flow.arrays.size()) arrays.emplace_back(flow.arrays[arrays.size()].size);
  const std::size_t before_mean = flow.remove_mean ? filters_before_mean(flow) : 0;
  for (std::size_t i = 0; i < flow.filters.size(); ++i) {
    std::visit([&](const auto& filter) { apply_filter(filter, arrays[filter.input], arrays[filter.output]); },
               flow.filters[i]);
    if (i + 1 == before_mean) remove_mean(flow, arrays);
  }
  return arrays;
}

}  // namespace farsim
