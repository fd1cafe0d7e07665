#include "methods/useries/flow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "methods/grid_choice.hpp"
#include "reference/assignment.hpp"
#include "reference/flow_building.hpp"

namespace farsim {
namespace {

// Sampling between two half Gaussians aliases by exp(-pi² w² / 2), for a term w coarse spacings wide: 2e-6 here.
constexpr double kAmpleWidth = 1.65;

// The wide terms go round their rings in any case. And a cell's weights are rough from point to point, which taps that
// end abruptly would pass.
constexpr double kWideTapTolerance = 1e-7;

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

/// Some terms, and how they are filtered.
struct Branch {
  int first_term;
  int end_term;
  /// Of what brought the charge to the branch's grid, by axis and angle. The potential goes back the same way.
  std::function<double(int, double)> response;
  double tap_tolerance = kWideTapTolerance;
  bool coarsens = false;
  bool rotates = true;
  ArrayId input = kChargeArray;
  ArrayId output = kPotentialArray;
};

void add_terms(GridFlow& flow, const Branch& branch, const MethodConfig& method, const Cell& cell) {
  const Int3 size = flow.arrays[branch.input].size;
  const Vec3 spacings = spacings_of(cell, size);
  const double density = static_cast<double>(product(flow.arrays[kChargeArray].size)) / cell.volume();
  const std::vector<GaussianTerm> terms = useries_terms(method, branch.end_term);
  const int terms_with_waves = terms_that_matter(method, cell);
  std::array<std::vector<LineFilter>, 5> rounds;

  for (int j = branch.first_term; j < branch.end_term; ++j) {
    std::vector<Step> steps;
    for (int turn = 0; turn < 3; ++turn) {
      const int axis = branch.rotates ? (turn + j - branch.first_term) % 3 : turn;
      const double width = terms[j].sigma / spacings[axis];
      const bool may_coarsen = branch.coarsens && turn < 2;
      const int factor = may_coarsen ? coarsening(width, terms[0].sigma / spacings[axis], size[axis]) : 1;
      const auto response = [&](double angle) {  // Eq. 32, or its square root
        const double half = std::exp(-width * width * angle * angle / 4) / branch.response(axis, angle);
        return factor > 1 ? half : half * half;
      };
      std::vector<double> taps = taps_with_response(response, size[axis], branch.tap_tolerance);
      if (turn == 2) taps = scaled(taps, density * terms[j].volume);
      steps.insert(steps.begin() + turn, {turn, {0, 0, axis, taps, factor, 1}, "after"});
      if (factor > 1) {
        steps.insert(steps.begin() + turn + 1, {4 - turn, {0, 0, axis, scaled(taps, factor), 1, factor}, "refined in"});
      }
    }
    ArrayId array = branch.input;
    for (Step& step : steps) {
      LineFilter& filter = step.filter;
      const Int3 output_size = filtered_size(filter, flow.arrays[array].size);
      const std::string name = fmt::format("term {} {} {}", j, step.name, kAxisNames[filter.axis]);
      filter.only_passes_mean = j >= terms_with_waves;
      filter.input = array;
      filter.output = array = &step == &steps.back() ? branch.output : add_array(flow, name, output_size);
      rounds[step.round].push_back(std::move(filter));
    }
  }
  for (const auto& round : rounds) flow.filters.insert(flow.filters.end(), round.begin(), round.end());
}

Branch wide_branch(const MethodConfig& method, const Cell& cell, std::function<double(int, double)> response) {
  const auto& own = method.own.of<USeriesConfig>();
  return {own.wide.first_term, std::min(*own.terms, terms_that_matter(method, cell)), std::move(response)};
}

/// The taps that spread a grid onto one `factor` times coarser, by Kaiser's window, and keep its mean.
std::vector<double> restriction_taps(int factor, int support) {
  if (factor == 1) return {1};
  const Assignment window = kaiser_assignment(support, usual_sigma_spacings(support, Window::kaiser));
  std::vector<double> taps;
  for (int k = 0; 2 * k < factor * support; ++k) taps.push_back(window.weight(1.0 * k / factor));
  return scaled(taps, 1 / taps_response(taps, 0));
}

GridFlow coarse_flow(const MethodConfig& method, const Assignment& window, const Cell& cell) {
  const WideTermsConfig& wide = method.own.of<USeriesConfig>().wide;
  GridFlow flow = empty_flow(*method.grid);
  const Int3& factors = *wide.coarsening;
  Triple<std::vector<double>> taps;
  std::vector<LineFilter> prolongations;
  for (int axis : kAxes) {
    const int factor = factors[axis];
    taps[axis] = restriction_taps(factor, wide.order);
    if (factor == 1) continue;
    LineFilter down{flow.mean_input, 0, axis, taps[axis], factor, 1};
    const Int3 size = filtered_size(down, flow.arrays[down.input].size);
    flow.mean_input = down.output = add_array(flow, fmt::format("charge coarse in {}", kAxisNames[axis]), size);
    flow.filters.emplace_back(down);
    const ArrayId coarse = add_array(flow, fmt::format("potential coarse in {}", kAxisNames[axis]), size);
    prolongations.push_back({coarse, flow.mean_output, axis, scaled(taps[axis], factor), 1, factor});
    flow.mean_output = coarse;
  }
  // The mean goes before the prolongation, whose ripple would turn it into forces.
  Branch branch = wide_branch(method, cell, [&](int axis, double angle) {
    return window.response(angle / factors[axis]) * taps_response(taps[axis], angle / factors[axis]);
  });
  branch.input = flow.mean_input;
  branch.output = flow.mean_output;
  add_terms(flow, branch, method, cell);
  flow.filters.insert(flow.filters.end(), prolongations.rbegin(), prolongations.rend());
  return flow;
}

}  // namespace

MeshMethod useries_meshes(const MethodConfig& method, const Assignment& window, const Cell& cell) {
  const auto& own = method.own.of<USeriesConfig>();
  const Int3& grid = *method.grid;
  GridFlow narrow = empty_flow(grid);
  add_terms(narrow,
            {0, own.wide.is_set() ? own.wide.first_term : *own.terms,
             [&](int, double angle) { return window.response(angle); }, method.tap_tolerance,
             method.solver == Solver::multilevel, own.axis_order == AxisOrder::rotated},
            method, cell);
  if (!own.wide.is_set()) return {{grid, window, {std::move(narrow)}}};

  narrow.remove_mean = false;
  if (own.wide.coarsening) {
    GridFlow wide = coarse_flow(method, window, cell);
    wide.other_mean_gain = constant_gain(narrow);
    return {{grid, window, {std::move(wide), std::move(narrow)}}};  // The longer chain goes first.
  }
  const Int3 points = own.wide.points_in_cells();
  const Assignment weights = cell_assignment(own.wide.order);
  GridFlow wide = empty_flow(points);
  add_terms(wide, wide_branch(method, cell, [&](int, double angle) { return weights.response(angle); }), method, cell);
  wide.other_mean_gain =
      constant_gain(narrow) * static_cast<double>(product(points)) / static_cast<double>(product(grid));
  return {{grid, window, {std::move(narrow)}}, {points, weights, {std::move(wide)}}};
}

// A term's gain is exp(-sigma² k² / 2) over the volume, so stretching an axis gives it the factor 1 - sigma² k² there.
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

}  // namespace farsim
