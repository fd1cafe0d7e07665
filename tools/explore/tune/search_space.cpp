#include "tune/search_space.hpp"

#include <cmath>
#include <numbers>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "core/limits.hpp"
#include "evaluation/session.hpp"
#include "reference/ewald_mesh.hpp"
#include "reference/grid_choice.hpp"
#include "reference/msm.hpp"
#include "reference/splitting.hpp"

namespace farsim {
namespace {

// The u-series paper's Table 1. Just below each, the C¹ construction's far kernel narrows at a jump; C²'s does not.
constexpr double kFirstDoubleRoot = 1.62976708826776469;
constexpr double kSecondDoubleRoot = 1.32070036405934420;
constexpr double kThirdDoubleRoot = 1.21812525709410644;

constexpr std::array kBases{4.0,
                            3.5,
                            3.0,
                            2.7,
                            2.5,
                            2.35,
                            2.2,
                            2.1,
                            2.0,
                            1.95,
                            1.9,
                            1.85,
                            1.8,
                            1.77,
                            1.74,
                            1.71,
                            1.68,
                            1.65,
                            kFirstDoubleRoot,
                            1.6,
                            1.58,
                            1.56,
                            1.54,
                            1.52,
                            1.5,
                            1.47,
                            1.42,
                            1.4,
                            1.37,
                            1.35,
                            kSecondDoubleRoot,
                            1.3,
                            1.27,
                            kThirdDoubleRoot};

constexpr double kNarrowestWidth = 0.3;  // spacings
constexpr double kWidthStep = 1.02;
constexpr double kSigmaStep = 1.02;
constexpr double kMostPointsPerCutoff = 16;
/// MSM's top level has a stencil as large as its grid.
constexpr std::int64_t kMostTopPoints = 40'000;

/// The one with the wider far kernel for its error.
Construction construction_for(double base) {
  const bool past_a_jump =
      (base < kFirstDoubleRoot && base > 1.46) || (base < kSecondDoubleRoot && base > kThirdDoubleRoot);
  return past_a_jump ? Construction::c2 : Construction::c1;
}

/// The tuner's values are for people to read.
double to_three_decimals(double value) { return std::floor(value * 1000) / 1000; }

double usual_width(int support, int place) { return usual_sigma_spacings(support) * std::pow(kWidthStep, place); }

std::vector<int> supports_for(const MethodConfig& method, double target) {
  const bool is_msm = method.name == MethodName::msm;
  // Two more points gain over a digit, so this is well past what the target needs.
  const int widest =
      std::clamp(3 - static_cast<int>(std::lround(2 * std::log10(target))), 6, is_msm ? kWidestMsmSupport : 16);
  std::vector<int> supports;
  for (int support = widest; support >= 2; --support) {
    if (!is_msm || support % 2 == 0) supports.push_back(support);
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

SearchSpace::SearchSpace(const Config& config, const System& system, double target) : config_(config), system_(system) {
  MethodConfig& method = config_.method;
  method.layout = Layout::automatic;
  check_runnable();
  // Measured on proteins and a membrane, the coarsest grid that meets a target is at least 1.5 times as fine as this.
  widest_spacing_ = method.cutoff * std::min(1.5, 4.5 * std::pow(target, 0.25) + 0.15);
  supports_ = searches("method.spread.support") ? supports_for(method, target) : std::vector{*method.spread.support};
  tap_tolerances_ = searches("method.tap_tolerance") ? tolerances_for(target) : std::vector{method.tap_tolerance};
  if (method.name == MethodName::useries) {
    add_useries_steps();
  } else if (method.name == MethodName::msm) {
    add_msm_steps();
  } else {
    add_ewald_steps(target);
  }
  add_variants();
}

// The refusals that no searched key can lift. A fixed grid may suit another splitting than the default one.
void SearchSpace::check_runnable() const {
  Config open = config_;
  open.method.grid.reset();
  open.method.spacing.reset();
  open.machine.fft.radices = {2, 3, 5};
  MethodConfig method = resolve_for_machine(open, system_).method;
  if (method.grid) method.grid = default_grid(system_.cell->lengths(), method.cutoff, 1 << method.levels.value_or(1));
  machine_method(method, system_);
}

void SearchSpace::add_useries_steps() {
  const auto add = [&](double base, Construction construction) {
    MethodConfig method = config_.method;
    method.base = base;
    method.construction = construction;
    method.solver = Solver::exact;
    if (!method.terms || searches("method.terms")) method.terms.reset();
    method = resolve_method(method, system_);
    splittings_.push_back({method, useries_terms(method, 1)[0].sigma});
  };
  if (!searches("method.base")) return add(config_.method.base, config_.method.construction);
  for (const double base : kBases) {
    const Construction construction =
        searches("method.construction") ? construction_for(base) : config_.method.construction;
    // These are both narrower and worse than the double root, and would stop a descent there.
    if (construction == Construction::c1 && base < kFirstDoubleRoot && base > 1.55) continue;
    if (base == 2) first_shape_.splitting = static_cast<int>(splittings_.size());
    add(base, construction);
  }
}

void SearchSpace::add_ewald_steps(double target) {
  MethodConfig method = config_.method;
  if (!searches("method.sigma")) return splittings_.push_back({method, *method.sigma});
  const double likely = method.cutoff / (0.9 * std::sqrt(-2 * std::log(target)));  // erfc's tail is near the target.
  for (int place = 0; std::pow(kSigmaStep, place) < 8; ++place) {
    method.sigma = to_three_decimals(method.cutoff / std::pow(kSigmaStep, place));
    if (*method.sigma >= likely) first_shape_.splitting = place;
    splittings_.push_back({method, *method.sigma});
  }
}

void SearchSpace::add_msm_steps() {
  MethodConfig method = config_.method;
  if (!searches("method.smoothness")) return splittings_.push_back({method});
  for (method.smoothness = 1; *method.smoothness <= kMaxSmoothness; ++*method.smoothness)
    splittings_.push_back({method});
  first_shape_.splitting = 2;
}

void SearchSpace::add_variants() {
  MethodConfig method = config_.method;
  if (method.name == MethodName::useries && searches("method.solver")) {
    for (const Solver solver : {Solver::convolution, Solver::fft, Solver::multilevel}) {
      method.solver = solver;
      variants_.push_back(method);
    }
    return;
  }
  if (!method.solver) method.solver = usual_solver(method.name);
  if (!spreads_gaussians(method.name)) method.spread.sigma_spacings.reset();
  if (method.name != MethodName::msm || !searches("method.levels")) return variants_.push_back(method);
  const Vec3 lengths = system_.cell->lengths();
  const int natural = natural_levels(lengths, default_grid(lengths, method.cutoff / 4), method.cutoff);
  for (method.levels = std::max(1, natural - 1); *method.levels <= std::min(natural + 1, kMaxLevels); ++*method.levels)
    variants_.push_back(method);
}

std::vector<GridOption> SearchSpace::grids(const MethodConfig& variant) const {
  const Vec3 lengths = system_.cell->lengths();
  const bool is_msm = variant.name == MethodName::msm;
  const int multiple = is_msm ? 1 << (*variant.levels - 1) : 1;
  std::vector<GridOption> ladder;
  if (!searches("method.grid")) {
    ladder = {{*variant.grid, {1}}};
  } else if (!searches("method.spacing")) {
    ladder = {{default_grid(lengths, *variant.spacing, std::max(4, multiple)), {1}}};
  } else {
    ladder = grid_ladder(lengths, widest_spacing_, variant.cutoff / kMostPointsPerCutoff, multiple,
                         variant.solver == Solver::fft);
  }
  const bool may_be_dense = !is_msm || !searches("method.levels");
  std::erase_if(ladder, [&](const GridOption& option) {
    const bool is_nested = std::all_of(kAxes.begin(), kAxes.end(), [&](int axis) {
      return option.grid[axis] % multiple == 0 &&
             (variant.solver != Solver::fft || next_fft_size(option.grid[axis]) == option.grid[axis]);
    });
    return !is_nested || (!may_be_dense && product(option.grid) > kMostTopPoints * multiple * multiple * multiple);
  });
  return ladder;
}

bool SearchSpace::searches_width() const {
  return spreads_gaussians(config_.method.name) && searches("method.spread.sigma_spacings");
}

double SearchSpace::widest_width(const MethodConfig& mesh, int splitting) const {
  return widest_spreading(*system_.cell, *mesh.grid, splittings_[splitting].sigma);
}

std::optional<MethodConfig> SearchSpace::shaped(const MethodConfig& mesh, const Shape& shape) const {
  if (shape.splitting < 0 || shape.splitting >= std::ssize(splittings_)) return std::nullopt;
  const MethodConfig& splitting = splittings_[shape.splitting].method;
  MethodConfig method = mesh;
  method.base = splitting.base;
  method.construction = splitting.construction;
  method.terms = splitting.terms;
  method.sigma = splitting.sigma;
  method.smoothness = splitting.smoothness;
  if (method.solver != Solver::fft) method.tap_tolerance = tap_tolerances_.back();
  if (!spreads_gaussians(method.name)) return method;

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
