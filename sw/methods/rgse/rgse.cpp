#include "methods/rgse/rgse.hpp"

#include <fmt/format.h>

#include "methods/real_space_ewald.hpp"
#include "reference/multigrid.hpp"

namespace farsim {
namespace {

class Rgse : public RealSpaceEwald {
 public:
  Rgse()
      : RealSpaceEwald(
            {.name = "rgse", .solvers = {}, .machine_solvers = {Solver::multilevel}, .spreads_gaussians = true},
            {.support = 8}) {}

  void declare_keys(KeyList& keys) const override {
    keys.add([](Config& c) { return &c.method.own.of<MultigridConfig>().multigrid_tolerance; },
             {"method.multigrid_tolerance",
              "1e-7",
              {1e-12, 0.5},
              "",
              "rgse, rspme and ldm: V-cycles end at this residual, as a share of the source"});
    keys.add([](Config& c) { return &c.method.own.of<MultigridConfig>().cycles; },
             {"method.cycles",
              "auto",
              {1, Multigrid::kMostFixedCycles},
              "",
              "rgse, rspme and ldm: this many V-cycles, whatever the residual"});
  }

  SearchRanges search_ranges(const SearchRequest& request) const override {
    SearchRanges ranges = EwaldMesh::search_ranges(request);
    ranges.finest_grid = 1.3;  // The time goes into the rounds of the levels, which a finer grid only adds to.
    if (!request.searches("method.cycles")) return ranges;
    // A cycle gains about a digit, and the far part is a small share of the force.
    const int ample = static_cast<int>(std::ceil(-std::log10(request.target)));
    if (ranges.variants.empty()) ranges.variants = {request.method};
    for (MethodConfig& variant : ranges.variants)
      variant.own.of<MultigridConfig>().cycles = std::clamp(ample, 1, Multigrid::kMostFixedCycles);
    ranges.cheapen = [](MethodConfig& method) { return --*method.own.of<MultigridConfig>().cycles > 0; };
    return ranges;
  }

  int grid_multiple(const MethodConfig&) const override { return 4; }

  std::string title(const MethodConfig& method) const override {
    const std::optional<int> cycles = method.own.of<MultigridConfig>().cycles;
    return cycles ? fmt::format("{}, {} V-cycles", traits.name, *cycles) : traits.name;
  }
};

}  // namespace

const Method& rgse_method() {
  static const Rgse method;
  return method;
}

}  // namespace farsim
