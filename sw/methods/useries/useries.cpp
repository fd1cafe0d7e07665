#include "methods/useries/useries.hpp"

#include <fmt/format.h>

#include "core/limits.hpp"
#include "methods/useries/flow.hpp"
#include "methods/useries/search.hpp"
#include "reference/grid_choice.hpp"

namespace farsim {
namespace {

constexpr std::array kConstructionNames{"c0", "c1", "c2"};

class USeries : public Method {
 public:
  USeries()
      : Method({.name = "useries",
                .solvers = {Solver::convolution, Solver::fft, Solver::multilevel, Solver::exact},
                .machine_solvers = {Solver::convolution, Solver::multilevel, Solver::fft},
                .splitting_keys = {"method.base", "method.construction", "method.terms"},
                .spreads_gaussians = true}) {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.method.own.of<USeriesConfig>().base; },
             {"method.base", "2.0", {1.15, 4}, "", "u-series: ratio of the widths of successive Gaussians"});
    keys.add_choice([](Config& c) { return &c.method.own.of<USeriesConfig>().construction; },
                    {"method.construction", "c1", {}, "", "u-series: smoothness at the cutoff"}, kConstructionNames);
    keys.add(
        [](Config& c) { return &c.method.own.of<USeriesConfig>().terms; },
        {"method.terms", "auto", {1, kMaxTerms}, "", "u-series: Gaussians in the far part; from the cell unless set"});
  }

  void resolve(MethodConfig& method, const System& system) const override {
    const Cell& cell = *system.cell;
    auto& own = method.own.of<USeriesConfig>();
    const USeriesConstants constants = solve_useries(own.base, own.construction);
    const double sigma = method.cutoff / constants.r0;
    if (!own.terms) own.terms = default_terms(method, cell);
    if (method.solver == Solver::exact) return;
    resolve_support(method.spread, 8);
    method.spread.sigma_spacings = method.spread.sigma_spacings.value_or(usual_sigma_spacings(*method.spread.support));
    const double spacing = sigma / (2 * *method.spread.sigma_spacings);
    if (!method.grid) method.grid = grid_for(method, gaussian_lengths(cell), spacing, "method.cutoff");
    check_gaussian_grid(method, cell, sigma * constants.s0);
  }

  Splitting splitting(const MethodConfig& method) const override { return useries_splitting(method); }

  MeshMethod meshes(const MethodConfig& method, const Cell& cell) const override {
    if (method.solver == Solver::fft) return Method::meshes(method, cell);
    const Assignment window = assignment(method);
    return {{*method.grid, window, {useries_flow(method, window, cell)}}};
  }

  int work_grids(const MethodConfig& method) const override {
    return method.solver == Solver::fft ? Method::work_grids(method) : 2 * *method.own.of<USeriesConfig>().terms;
  }

  SearchRanges search_ranges(const SearchRequest& request) const override { return useries_ranges(request); }

  std::string title(const MethodConfig& method) const override {
    const auto& own = method.own.of<USeriesConfig>();
    return fmt::format("{} {}, base {:.6g}, {} terms", traits.name,
                       kConstructionNames[static_cast<int>(own.construction)], own.base, *own.terms);
  }

  std::string brief(const MethodConfig& method) const override {
    const auto& own = method.own.of<USeriesConfig>();
    return fmt::format("b {:.3g}, N {}", own.base, *own.terms);
  }
};

}  // namespace

const Method& useries_method() {
  static const USeries method;
  return method;
}

}  // namespace farsim
