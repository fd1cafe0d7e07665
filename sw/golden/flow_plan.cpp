// Quantizes a solver in real space: each filter becomes a convolution kernel.

#include <cmath>
#include <numeric>

#include "golden/solver_plan.hpp"
#include "golden/stencil_planes.hpp"
#include "reference/midtown.hpp"

namespace farsim {
namespace {

/// A line filter or a stencil filter, in one form.
struct Filter {
  ArrayId input = 0;
  ArrayId output = 0;
  int axis = 0;
  int down = 1;
  int up = 1;
  std::vector<StencilRow> rows;
};

Filter filter_of(const LineFilter& line) {
  return {line.input, line.output, line.axis, line.down, line.up, {{0, 0, line.taps}}};
}
Filter filter_of(const StencilFilter& stencil) { return {stencil.input, stencil.output, 0, 1, 1, stencil.rows}; }

Grid grid_of_one_charge(const Mesh& mesh) {
  const Assignment window = separable_like(mesh.assignment);
  const int support = window.support;
  std::vector<double> weights;
  for (int point = 0; point < support; ++point) weights.push_back(window.weight(point + 0.5 - support / 2.0));
  Grid grid(mesh.grid);
  for_each_point(Box{{}, {support, support, support}}, [&](const Int3& p) {
    grid[{p[0] % grid.size[0], p[1] % grid.size[1], p[2] % grid.size[2]}] +=
        weights[p[0]] * weights[p[1]] * weights[p[2]];
  });
  return grid;
}

UnitResponse summarize(const Grid& response) {
  const auto points = static_cast<double>(response.values.size());
  UnitResponse summary;
  summary.mean = std::accumulate(response.values.begin(), response.values.end(), 0.0) / points;
  for (const double value : response.values) {
    summary.deviation += (value - summary.mean) * (value - summary.mean) / points;
    summary.peak = std::max(summary.peak, std::abs(value - summary.mean));
  }
  summary.deviation = std::sqrt(summary.deviation);
  return summary;
}

double largest_tap(const Filter& filter) {
  double largest = 0;
  for (const StencilRow& row : filter.rows) {
    for (const double tap : row.taps) largest = std::max(largest, std::abs(tap));
  }
  return largest;
}

/// The mean of the output words for input words of 1.
long double constant_gain(const ConvolutionKernel& kernel) {
  Wide sum = 0;
  for (const TapRow& row : kernel.rows)
    sum += 2 * std::accumulate(row.taps.begin(), row.taps.end(), Wide{0}) - row.taps[0];
  return std::ldexp(static_cast<long double>(sum), -kernel.shift) / kernel.up;
}

/// `gain` is what the potential gains for each LSB in the sum of the charge grid.
OffsetKernel offset_kernel(double gain, const Int3& grid, const PrecisionConfig& precision) {
  OffsetKernel offset;
  offset.grid_bits = precision.grid_bits;
  const int gain_bits = std::max(precision.grid_bits, precision.kernel_bits);
  offset.total_bits = std::min(64, precision.grid_bits + ceil_log2(product(grid)));
  offset.shift = shift_for(static_cast<double>(largest_word(gain_bits)) / std::abs(gain), 120);
  offset.gain = quantize(std::ldexp(gain, offset.shift), gain_bits);
  return offset;
}

std::vector<double> expected_sizes(const GridFlow& flow, const SolverInputs& inputs) {
  std::vector<double> sizes;
  for (const Grid& response : run_flow(flow, grid_of_one_charge(inputs.mesh)))
    sizes.push_back(inputs.charges.expected_size(summarize(response)) * flow.arrays[sizes.size()].extra_range);
  return sizes;
}

/// The RMS error in the charge grid's mean. It arises because no stencil's weights add up to exactly 1.
double mean_residue(const SolverInputs& inputs) {
  const double weights = std::hypot(inputs.tables.sum_deviation, 1 / inputs.tables.weight_scale,
                                    std::ldexp(1.0, -inputs.precision.charge_bits));
  const double roundings = inputs.charges.count() * std::pow(inputs.mesh.assignment.support, 3) / 12;
  return std::hypot(std::sqrt(3.0) * weights * inputs.charges.norm(), std::sqrt(roundings) * inputs.charge_grid_lsb) /
         static_cast<double>(product(inputs.mesh.grid));
}

/// An array that wraps loses its share of the residue, whose removal then leaves a constant in the potential. That
/// reaches the forces only through a narrow stencil.
std::vector<double> with_room_for_residue(std::vector<double> sizes, const GridFlow& flow, const SolverInputs& inputs) {
  if (inputs.tables.sum_deviation < 1e-3) return sizes;
  // In RMS residues. A range of 0.02 holds the residue in one run of 60, so hardly any such plan ever ran.
  const double least_range = inputs.room == Room::ample ? 5 : 0.02;
  std::vector<double> residues(sizes.size());
  residues[kChargeArray] = mean_residue(inputs);
  for (const auto& filter : flow.filters) {
    const auto* line = std::get_if<LineFilter>(&filter);
    if (line == nullptr || line->output == kPotentialArray || line->output == flow.mean_output) continue;
    const double residue = residues[line->output] =
        residues[line->input] * std::abs(taps_response(line->taps, 0)) / line->up;
    double& size = sizes[line->output];
    if (std::ldexp(size, inputs.precision.headroom_bits) < least_range * residue) size = std::max(size, residue);
  }
  return sizes;
}

}  // namespace

double expected_potential(const GridFlow& flow, const SolverInputs& inputs) {
  return expected_sizes(without_mean_only_chains(flow), inputs)[kPotentialArray];
}

double plan_solver(const GridFlow& described_flow, const SolverInputs& inputs, Plan& plan, KernelSet& kernels) {
  const GridFlow flow = with_stencils_in_planes(described_flow);
  const PrecisionConfig& precision = inputs.precision;
  const std::vector<double> sizes = with_room_for_residue(expected_sizes(flow, inputs), flow, inputs);
  std::vector<double> lsbs;
  for (const double size : sizes) lsbs.push_back(grid_lsb(size, precision));
  lsbs[kChargeArray] = inputs.charge_grid_lsb;
  lsbs[kPotentialArray] = inputs.potential_lsb.value_or(lsbs[kPotentialArray]);
  std::vector<ArrayId> in_plan{inputs.charge, inputs.potential};
  for (const FlowArray& array : std::span(flow.arrays).subspan(2))
    in_plan.push_back(plan.add_array(array.name, array.size));
  std::vector<double> noise(flow.arrays.size());
  noise[kChargeArray] = mean_residue(inputs);
  std::vector<long double> means(flow.arrays.size());
  const Int3& summed_grid = flow.arrays[flow.mean_input].size;
  means[flow.mean_input] = 1.0L / product(summed_grid);
  const auto add_mean_stage = [&] {
    const long double gain = means[flow.mean_output] + flow.other_mean_gain * means[flow.mean_input] *
                                                           lsbs[flow.mean_input] / lsbs[flow.mean_output];
    plan.stages.emplace_back(
        MeanStage{static_cast<int>(kernels.offsets.size()), in_plan[flow.mean_input], in_plan[flow.mean_output]});
    kernels.offsets.push_back(offset_kernel(static_cast<double>(-gain), summed_grid, precision));
    noise[flow.mean_output] = lsbs[flow.mean_output];
  };
  const std::size_t before_mean = flow.remove_mean ? filters_before_mean(flow) : 0;

  const auto full_scale = static_cast<double>(largest_word(precision.kernel_bits));
  const int largest_shift = precision.grid_bits + precision.kernel_bits;
  std::vector<bool> settled(lsbs.size());
  settled[kPotentialArray] = inputs.potential_lsb.has_value();
  for (std::size_t index = 0; index < flow.filters.size(); ++index) {
    const Filter filter = std::visit([](const auto& kind) { return filter_of(kind); }, flow.filters[index]);
    const double input_lsb = lsbs[filter.input];
    double& output_lsb = lsbs[filter.output];
    const double peak = largest_tap(filter) * input_lsb;
    const int shift = shift_for(full_scale * output_lsb / peak, largest_shift);
    // The first filter that writes an array fixes its LSB, so that this filter's taps use their whole range.
    if (!settled[filter.output] && shift < largest_shift) output_lsb = std::ldexp(peak / full_scale, shift);
    settled[filter.output] = true;

    ConvolutionKernel kernel{filter.axis,         filter.down,          filter.up, {}, shift,
                             precision.grid_bits, precision.kernel_bits};
    for (const StencilRow& row : filter.rows) {
      kernel.rows.push_back({{0, row.dy, row.dz}, {}});
      for (const double tap : row.taps) {
        kernel.rows.back().taps.push_back(
            quantize(std::ldexp(tap * input_lsb / output_lsb, shift), precision.kernel_bits));
      }
    }
    const double noise_passed = noise[filter.input] / input_lsb * static_cast<double>(constant_gain(kernel));
    noise[filter.output] = std::hypot(noise[filter.output], noise_passed * output_lsb, output_lsb / std::sqrt(12.0));
    plan.arrays[in_plan[filter.output]].holds_only_noise = filter.output != kPotentialArray &&
                                                           filter.output != flow.mean_output &&
                                                           sizes[filter.output] < noise[filter.output];
    means[filter.output] += means[filter.input] * constant_gain(kernel);
    plan.stages.emplace_back(
        ConvolutionStage{static_cast<int>(kernels.convolutions.size()), in_plan[filter.input], in_plan[filter.output]});
    kernels.convolutions.push_back(std::move(kernel));
    if (index + 1 == before_mean) add_mean_stage();
  }
  return lsbs[kPotentialArray];
}

}  // namespace farsim
