#include "methods/ldm/ldm.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/errors.hpp"
#include "methods/grid_choice.hpp"
#include "methods/real_space_ewald.hpp"
#include "reference/flow_building.hpp"

namespace farsim {
namespace {

/// The share of a point's charge that a step moves to each neighbour. At this one, the errors of second order in space
/// and of first order in time cancel in the mean over directions.
constexpr double kBestRate = 0.1;
/// Of a step's three rates. From 0.5 on, the shortest waves would grow.
constexpr double kMostRateInAll = 0.4;
constexpr double kMostSteps = 2000;
/// The error is of second order, so 1e-3 takes this fine a grid where no water screens the charges.
constexpr double kPointsPerSigma = 5.4;

/// In spacings.
double window_width(const SpreadConfig& spread) {
  return spread.sigma_spacings.value_or(std::sqrt(*spread.support / 12.0));
}

/// The sum of all steps' rates along each axis: half the variance that spreading and interpolation leave, in spacings.
Vec3 total_rates(const MethodConfig& method, const Cell& cell) {
  Vec3 rates;
  for (int axis : kAxes) {
    const double sigma = *method.sigma / spacings_of(cell, *method.grid)[axis];
    rates[axis] = std::max(0.0, sigma * sigma / 2 - std::pow(window_width(method.spread), 2));
  }
  return rates;
}

/// With unequal spacings, it is the harmonic mean of a step's rates that should be kBestRate.
double steps_for(const Vec3& rates) {
  const auto [x, y, z] = rates.values;
  const double mean = x * y * z > 0 ? 3 / (1 / x + 1 / y + 1 / z) : 0;
  return std::max({1.0, std::round(mean / kBestRate), std::ceil((x + y + z) / kMostRateInAll)});
}

class Ldm : public RealSpaceEwald {
 public:
  Ldm()
      : RealSpaceEwald({.name = "ldm", .solvers = {}, .machine_solvers = {}, .spreads_gaussians = true},
                       {.support = 6, .points_per_sigma = kPointsPerSigma}) {}

  /// The window is a B-spline unless a Gaussian's width is given.
  bool has_width(const MethodConfig& method) const override { return method.spread.sigma_spacings.has_value(); }

  // The error is the diffusion's, of which the model behind the other methods' widths knows nothing.
  void resolve(MethodConfig& method, const System& system) const override {
    const Cell& cell = *system.cell;
    if (method.spread.radius_sigmas && !has_width(method))
      throw InfeasibleError("method.spread.radius_sigmas cuts a Gaussian: set method.spread.sigma_spacings too");
    resolve_grid(method, cell);
    if (!method.sigma) method.sigma = to_four_digits(method.cutoff / kUsualSigmas);
    MethodConfig as_gaussian = method;
    as_gaussian.spread.sigma_spacings = window_width(method.spread);
    check_gaussian_grid(as_gaussian, cell, *method.sigma);
    if (const double steps = steps_for(total_rates(method, cell)); steps > kMostSteps) {
      throw InfeasibleError(fmt::format(
          "ldm needs {} steps of diffusion on this grid; the limit is {}: lower method.sigma or method.grid", steps,
          kMostSteps));
    }
  }

 protected:
  Filters second_spreading(const MethodConfig& method, const Cell& cell) const override {
    const Vec3 total = total_rates(method, cell);
    const double steps = steps_for(total);
    const auto [x, y, z] = ((1 / steps) * total).values;
    const StencilFilter step{
        0, 0, {{0, 0, {1 - 2 * (x + y + z), x}}, {1, 0, {y}}, {-1, 0, {y}}, {0, 1, {z}}, {0, -1, {z}}}};
    return Filters(static_cast<std::size_t>(steps), step);
  }
};

}  // namespace

const Method& ldm_method() {
  static const Ldm method;
  return method;
}

}  // namespace farsim
