#include "methods/useries/flow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "reference/flow_building.hpp"

namespace farsim {
namespace {

// Sampling between two half Gaussians aliases by exp(-pi² w² / 2), for a term w coarse spacings wide: 2e-6 here.
constexpr double kAmpleWidth = 1.65;

/// The largest power of two that divides the ring, and leaves the term as well resolved as the narrowest one is.
int coarsening(double width, double narrowest_width, int points) {
  int factor = 1;
  while (points % (2 * factor) == 0 && width / (2 * factor) >= 0.97 * std::min(narrowest_width, kAmpleWidth)) {
    factor *= 2;
  }
  return factor;
}

struct Step {
  int round;
  LineFilter filter;
  const char* name;
};

}  // namespace

GridFlow useries_flow(const MethodConfig& method, const Assignment& assignment, const Cell& cell) {
  const Int3 size = *method.grid;
  const Vec3 spacings = spacings_of(cell, size);
  const double density = static_cast<double>(product(size)) / cell.volume();
  const std::vector<GaussianTerm> terms = useries_terms(method, *method.own.of<USeriesConfig>().terms);
  const std::size_t terms_with_waves = terms_that_matter(method, cell);
  GridFlow flow = empty_flow(size);
  std::array<std::vector<LineFilter>, 5> rounds;

  for (std::size_t j = 0; j < terms.size(); ++j) {
    std::vector<Step> steps;
    for (int axis : kAxes) {
      const double width = terms[j].sigma / spacings[axis];
      const bool may_coarsen = method.solver == Solver::multilevel && axis < 2;
      const int factor = may_coarsen ? coarsening(width, terms[0].sigma / spacings[axis], size[axis]) : 1;
      const auto response = [&](double angle) {  // Eq. 32, or its square root
        const double half = std::exp(-width * width * angle * angle / 4) / assignment.response(angle);
        return factor > 1 ? half : half * half;
      };
      std::vector<double> taps = taps_with_response(response, size[axis], method.tap_tolerance);
      if (axis == 2) taps = scaled(taps, density * terms[j].volume);
      steps.insert(steps.begin() + axis, {axis, {0, 0, axis, taps, factor, 1}, "after"});
      if (factor > 1) {
        steps.insert(steps.begin() + axis + 1, {4 - axis, {0, 0, axis, scaled(taps, factor), 1, factor}, "refined in"});
      }
    }
    ArrayId array = kChargeArray;
    for (Step& step : steps) {
      LineFilter& filter = step.filter;
      const Int3 output_size = filtered_size(filter, flow.arrays[array].size);
      const std::string name = fmt::format("term {} {} {}", j, step.name, kAxisNames[filter.axis]);
      filter.only_passes_mean = j >= terms_with_waves;
      filter.input = array;
      filter.output = array = &step == &steps.back() ? kPotentialArray : add_array(flow, name, output_size);
      rounds[step.round].push_back(std::move(filter));
    }
  }
  for (const auto& round : rounds) flow.filters.insert(flow.filters.end(), round.begin(), round.end());
  return flow;
}

}  // namespace farsim
