#include "methods/ewald_mesh.hpp"

#include <boost/math/tools/minima.hpp>
#include <numbers>

#include "methods/grid_choice.hpp"
#include "reference/error_model.hpp"
#include "reference/flow_building.hpp"

namespace farsim {
namespace {

using std::numbers::sqrt2;

constexpr double kFewestSigmas = 2;
constexpr double kMostSigmas = 8;

/// Where `cost` is least, and its value there.
std::pair<double, double> minimum(const std::function<double(double)>& cost, double low, double high) {
  if (low >= high) return {high, cost(high)};
  return boost::math::tools::brent_find_minima(cost, low, high, 14);
}

class WidthSearch {
 public:
  WidthSearch(const EwaldMesh& kind, const MethodConfig& method, const Cell& cell)
      : kind_(kind),
        method_(method),
        spacings_(spacings_of(cell, *method.grid)),
        sigma_per_width_(sigma_per_width(cell, *method.grid)) {}

  /// The best sigma for a spreading Gaussian of this width, or for polynomials, and the log of its error.
  std::pair<double, double> best_sigma(std::optional<double> width) const {
    MethodConfig trial = method_;
    trial.spread.sigma_spacings = width;
    const ErrorModel model(kind_.assignment(trial), kind_.traits.gradient, spacings_, trial.cutoff);
    const auto cost = [&](double sigma) { return std::log(model.squared_error(sigma)); };
    const double least = width.value_or(0) * sigma_per_width_;
    if (trial.sigma) return {*trial.sigma, cost(*trial.sigma)};
    if (kind_.defaults.spreads_whole_sigma) return {std::min(least, widest_sigma()), cost(least)};
    return minimum(cost, std::max(least, trial.cutoff / kMostSigmas), widest_sigma());
  }

  double best_width() const {
    const double widest = std::min(widest_sigma() / sigma_per_width_, std::sqrt(*method_.spread.support / 4.0));
    const auto cost = [&](double width) { return best_sigma(width).second; };
    return minimum(cost, kNarrowestGaussian, std::max(widest, kNarrowestGaussian)).first;
  }

 private:
  double widest_sigma() const { return method_.sigma.value_or(method_.cutoff / kFewestSigmas); }

  const EwaldMesh& kind_;
  MethodConfig method_;
  Vec3 spacings_;
  double sigma_per_width_;
};

MethodTraits with_sigma(MethodTraits traits) {
  traits.splitting_keys.emplace_back("method.sigma");
  return traits;
}

}  // namespace

Splitting ewald_splitting(const MethodConfig& method) {
  Splitting splitting = ewald_splitting(method.cutoff, *method.sigma, method.power);
  splitting.width_key = "method.sigma";
  const double squared = method.cutoff * method.cutoff;
  if (method.shift_near)
    splitting.near_shift = whole_kernel(method.power, squared).value - splitting.far(squared).value;
  return splitting;
}

double sigma_per_width(const Cell& cell, const Int3& grid) {
  return sqrt2 * widest_spacing(gaussian_lengths(cell), grid);
}

double to_four_digits(double value) {
  const double scale = std::pow(10, 3 - std::floor(std::log10(value)));
  return std::round(value * scale) / scale;
}

EwaldMesh::EwaldMesh(MethodTraits traits, const Defaults& defaults)
    : Method(with_sigma(std::move(traits))), defaults(defaults) {}

void EwaldMesh::resolve_grid(MethodConfig& method, const Cell& cell) const {
  resolve_support(method.spread, defaults.support);
  if (method.grid) return;
  const double sigma = method.sigma.value_or(method.cutoff / kUsualSigmas);
  const double spacing = sigma / std::max(defaults.points_per_sigma, sqrt2 * method.spread.sigma_spacings.value_or(0));
  method.grid = grid_for(method, traits.spreads_gaussians ? gaussian_lengths(cell) : cell.lengths(), spacing,
                         method.sigma ? "method.sigma" : "method.cutoff");
}

void EwaldMesh::resolve(MethodConfig& method, const System& system) const {
  const Cell& cell = *system.cell;
  resolve_grid(method, cell);
  const WidthSearch search(*this, method, cell);
  std::optional<double>& width = method.spread.sigma_spacings;
  if (traits.spreads_gaussians && !width) width = to_four_digits(search.best_width());
  if (!method.sigma) method.sigma = to_four_digits(search.best_sigma(width).first);
  if (traits.spreads_gaussians) return check_gaussian_grid(method, cell, *method.sigma);
  check_grid(method);
}

SearchRanges EwaldMesh::search_ranges(const SearchRequest& request) const {
  SearchRanges ranges = request.searches("method.sigma") ? SearchRanges{} : Method::search_ranges(request);
  if (traits.spreads_gaussians) add_kaiser_variant(request, ranges);
  if (!request.searches("method.sigma")) return ranges;
  constexpr double kStep = 1.02;
  const double cutoff = request.method.cutoff;
  const double likely = cutoff / (0.9 * std::sqrt(-2 * std::log(request.target)));  // erfc's tail is near the target.
  for (int place = 0; std::pow(kStep, place) < kMostSigmas; ++place) {
    const double sigma = to_three_decimals(cutoff / std::pow(kStep, place));
    if (sigma >= likely) ranges.first_splitting = place;
    ranges.splittings.push_back({[sigma](MethodConfig& method) { method.sigma = sigma; }, sigma});
  }
  return ranges;
}

}  // namespace farsim
