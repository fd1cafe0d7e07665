#include "reference/mesh_method.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "reference/filters.hpp"
#include "reference/fourier.hpp"

namespace farsim {
namespace {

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

double constant_gain(const GridFlow& flow) { return passed_mean(flow, 1); }

std::size_t filters_before_mean(const GridFlow& flow) {
  const auto output_of = [](const auto& filter) { return filter.output; };
  std::size_t count = flow.filters.size();
  while (count > 0 && std::visit(output_of, flow.filters[count - 1]) != flow.mean_output) --count;
  return count;
}

double taps_response(const std::vector<double>& taps, double angle) {
  double sum = 0;
  for (int k = static_cast<int>(taps.size()) - 1; k >= 0; --k) sum += (k > 0 ? 2 : 1) * taps[k] * std::cos(k * angle);
  return sum;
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
