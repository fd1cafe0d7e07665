#include "methods/esp/esp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/errors.hpp"
#include "methods/esp/prolate.hpp"
#include "methods/ewald_mesh.hpp"
#include "methods/grid_choice.hpp"

namespace farsim {
namespace {

using std::numbers::pi;

constexpr Range kBandwidths{2, 36};
constexpr double kUsualBandwidth = 12.024;  // The prolate's value at 1 is then 1e-4.

struct EspConfig {
  std::optional<double> bandwidth;

  bool operator==(const EspConfig&) const = default;
};

double bandwidth_of(const MethodConfig& method) { return *method.own.of<EspConfig>().bandwidth; }

class Esp : public Method {
 public:
  Esp()
      : Method({.name = "esp",
                .solvers = {Solver::fft},
                .machine_solvers = {Solver::fft},
                .splitting_keys = {"method.bandwidth"},
                .spreads_gaussians = true}) {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.method.own.of<EspConfig>().bandwidth; },
             {"method.bandwidth", "auto", kBandwidths, "",
              "esp: the cutoff times the longest wave vector; what the grid holds unless set"});
  }

  void resolve(MethodConfig& method, const System& system) const override {
    if (method.spread.radius_sigmas)
      throw InfeasibleError("method.spread.radius_sigmas cuts a Gaussian, and esp spreads prolates: leave it unset");
    resolve_support(method.spread, 6);
    std::optional<double>& width = method.spread.sigma_spacings;
    if (!width) width = to_four_digits(usual_sigma_spacings(*method.spread.support, Window::kaiser));

    const Vec3 lengths = system.cell->lengths();
    std::optional<double>& bandwidth = method.own.of<EspConfig>().bandwidth;
    if (!method.grid)
      method.grid =
          grid_for(method, lengths, pi * method.cutoff / bandwidth.value_or(kUsualBandwidth), "method.cutoff");
    const double held = pi * method.cutoff / widest_spacing(lengths, *method.grid);
    if (!bandwidth) bandwidth = to_four_digits(std::clamp(held, kBandwidths.low, kBandwidths.high));
    check_grid(method);
  }

  Splitting splitting(const MethodConfig& method) const override {
    return prolate_splitting(method.cutoff, bandwidth_of(method));
  }

  /// A prolate takes the Gaussian's place.
  Assignment assignment(const MethodConfig& method) const override {
    if (method.spread.window != Window::gaussian) return Method::assignment(method);
    return prolate_assignment(*method.spread.support, *method.spread.sigma_spacings);
  }

  SearchRanges search_ranges(const SearchRequest& request) const override {
    // The window has its own limit, whatever the splitting is.
    constexpr double kAnyWidth = 1e6;
    constexpr double kStep = 1.02;
    SearchRanges ranges;
    if (!request.searches("method.bandwidth")) {
      ranges.splittings = {{[](MethodConfig&) {}, kAnyWidth}};
      return ranges;
    }
    const double likely = 2 - std::log(request.target);  // The error falls as exp(-bandwidth).
    for (int place = 0; kBandwidths.low * std::pow(kStep, place) <= kBandwidths.high; ++place) {
      const double bandwidth = to_three_decimals(kBandwidths.low * std::pow(kStep, place));
      if (bandwidth <= likely) ranges.first_splitting = place;
      ranges.splittings.push_back(
          {[bandwidth](MethodConfig& method) { method.own.of<EspConfig>().bandwidth = bandwidth; }, kAnyWidth});
    }
    return ranges;
  }

  std::string title(const MethodConfig& method) const override {
    return fmt::format("{}, bandwidth {:.4g}", traits.name, bandwidth_of(method));
  }
  std::string brief(const MethodConfig& method) const override { return fmt::format("c {:.3g}", bandwidth_of(method)); }
};

}  // namespace

const Method& esp_method() {
  static const Esp method;
  return method;
}

}  // namespace farsim
