#include "tune/search_space.hpp"

#include <cmath>
#include <numbers>

#include "core/fft_size.hpp"
#include "evaluation/session.hpp"
#include "methods/far_part.hpp"
#include "methods/grid_choice.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

constexpr double kNarrowestWidth = 0.3;  // spacings
constexpr double kWidthStep = 1.02;
constexpr double kMostPointsPerCutoff = 16;

double usual_width(int support, int place) { return usual_sigma_spacings(support) * std::pow(kWidthStep, place); }

std::vector<int> supports_for(const SearchRanges& ranges, double target) {
  // Two more points of support gain over a digit of accuracy, so this is well past what the target needs.
  const int widest =
      std::min(std::max(3 - static_cast<int>(std::lround(2 * std::log10(target))), 6), ranges.widest_support);
  std::vector<int> supports;
  for (int support = widest; support >= ranges.narrowest_support; --support) {
    if (!ranges.even_supports || support % 2 == 0) supports.push_back(support);
  }
  return supports;
}

std::vector<double> tolerances_for(double target) {
  std::vector<double> tolerances;
  for (double decade = 10; tolerances.empty() || tolerances.back() > target / 1000; decade *= 10) {
    for (const double digit : {5, 3, 2, 1}) tolerances.push_back(digit / decade);
  }
  return tolerances;
}

}  // namespace

SearchSpace::SearchSpace(const Config& config, const System& system, double target)
    : config_(config), system_(system), method_(method_of(config.method)) {
  MethodConfig& method = config_.method;
  method.layout = Layout::automatic;
  check_runnable();
  if (!method.solver) method.solver = method_.traits.solvers.front();
  if (!method_.has_width(method)) method.spread.sigma_spacings.reset();
  ranges_ = method_.search_ranges({method, system, target, config.user_keys});
  // Measured on proteins and a membrane, the coarsest grid that meets a target is at least 1.5 times as fine as this.
  widest_spacing_ = method.cutoff * std::min(1.5, 4.5 * std::pow(target, 0.25) + 0.15);
  supports_ = searches("method.spread.support") ? supports_for(ranges_, target) : std::vector{*method.spread.support};
  tap_tolerances_ = searches("method.tap_tolerance") ? tolerances_for(target) : std::vector{method.tap_tolerance};
  if (searches("method.mode_tolerance")) mode_tolerances_ = tolerances_for(target);
  add_variants();
}

// Refuses only what no searched key can cure. A fixed grid may suit another splitting than the default one.
void SearchSpace::check_runnable() const {
  Config open = config_;
  open.method.grid.reset();
  open.method.spacing.reset();
  open.machine.units.of<FftConfig>().radices = {2, 3, 5};
  MethodConfig method = resolve_for_machine(open, system_).method;
  if (method.grid)
    method.grid = default_grid(system_.cell->lengths(), method.cutoff, 2 * method_.grid_multiple(method));
  machine_method(method, system_);
}

void SearchSpace::add_variants() {
  std::vector<Solver> solvers =
      searches("method.solver") ? method_.traits.machine_solvers : std::vector{*config_.method.solver};
  std::ranges::sort(solvers);
  if (searches("method.solver") && ranges_.is_branched(config_.method)) std::erase(solvers, Solver::fft);
  for (const Solver solver : solvers) {
    for (const MethodConfig& own : ranges_.variants.empty() ? std::vector{config_.method} : ranges_.variants)
      variants_.emplace_back(own).solver = solver;
  }
}

std::vector<GridOption> SearchSpace::grids(const MethodConfig& variant) const {
  const Vec3 lengths = system_.cell->lengths();
  const int multiple = method_.grid_multiple(variant);
  std::vector<GridOption> ladder;
  if (!searches("method.grid")) {
    ladder = {{*variant.grid, {1}}};
  } else if (!searches("method.spacing")) {
    ladder = {{default_grid(lengths, *variant.spacing, std::max(4, multiple)), {1}}};
  } else {
    ladder = candidate_grids(lengths, widest_spacing_, variant.cutoff / kMostPointsPerCutoff, multiple,
                             variant.solver == Solver::fft);
  }
  std::erase_if(ladder, [&](const GridOption& option) {
    const bool is_nested = std::all_of(kAxes.begin(), kAxes.end(), [&](int axis) {
      return option.grid[axis] % multiple == 0 &&
             (variant.solver != Solver::fft || next_fft_size(option.grid[axis]) == option.grid[axis]);
    });
    return !is_nested || product(option.grid) / product(multiple * Int3{1, 1, 1}) > ranges_.most_coarsest_points;
  });
  return ladder;
}

bool SearchSpace::searches_width() const {
  return method_.has_width(config_.method) && searches("method.spread.sigma_spacings");
}

double SearchSpace::widest_width(const MethodConfig& mesh, int splitting) const {
  return widest_spreading(*system_.cell, *mesh.grid, ranges_.splittings[splitting].sigma);
}

std::optional<MethodConfig> SearchSpace::shaped(const MethodConfig& mesh, const Shape& shape) const {
  if (shape.splitting < 0 || shape.splitting >= std::ssize(ranges_.splittings)) return std::nullopt;
  MethodConfig method = mesh;
  ranges_.splittings[shape.splitting].apply(method);
  if (method.solver != Solver::fft) method.tap_tolerance = tap_tolerances_.back();
  if (!method_.has_width(method)) return method;

  std::optional<double>& width = method.spread.sigma_spacings;
  const double widest = widest_width(mesh, shape.splitting) * (1 - 1e-12);
  if (searches_width())
    width = to_three_decimals(std::min({usual_width(*mesh.spread.support, shape.width), widest, 4.0}));
  return *width >= kNarrowestWidth && *width <= widest ? std::optional(method) : std::nullopt;
}

Shape SearchSpace::narrowed(const MethodConfig& mesh, Shape shape) const {
  if (!searches_width()) return shape;
  while (usual_width(*mesh.spread.support, shape.width - 1) >= widest_width(mesh, shape.splitting)) --shape.width;
  return shape;
}

}  // namespace farsim
