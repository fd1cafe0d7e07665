#include <catch2/catch.hpp>

#include "core/errors.hpp"
#include "core/fft_size.hpp"
#include "fixtures.hpp"
#include "methods/useries/series.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

System dhfr_box() { return molecules_in(Cell::rectangular({62.23, 62.23, 62.23}), {1, 1, 1}); }

}  // namespace

TEST_CASE("the u-series' defaults follow from the cell, and are the same for each solver") {
  const std::string solver = GENERATE("solver=convolution", "solver=fft", "solver=multilevel");
  const MethodConfig method = method_for(dhfr_box(), {solver});
  CHECK(method.grid == Int3{24, 24, 24});
  CHECK(method.own.of<USeriesConfig>().terms == 4);
  CHECK(method.spread.support == 8);
  CHECK(method.spread.sigma_spacings == 0.83);
  const MethodConfig smaller_base = method_for(dhfr_box(), {solver, "base=1.62976708826776469"});
  CHECK(smaller_base.grid == Int3{32, 32, 32});
  CHECK(smaller_base.own.of<USeriesConfig>().terms == 7);
}

TEST_CASE("resolving again changes nothing") {
  const std::string name =
      GENERATE("useries", "ewald", "pme", "spme", "p3m", "ffp", "kgse", "rgse", "msm", "esp", "rspme", "ldm");
  const System system = molecules_in(Cell::rectangular({41, 53, 97}), {1, 1, 1});
  for (const std::string extra : {"cutoff=9", "sigma=2.3", "spacing=1.9", "spread.sigma_spacings=0.9"}) {
    CAPTURE(name, extra);
    const MethodConfig once = method_for(system, {"name=" + name, extra});
    CHECK(resolve_method(once, system) == once);
  }
}

TEST_CASE("a grid that cannot work is refused with the nearest one that does") {
  const auto check_refusal = [](Settings settings, const std::string& cause, const std::string& nearest) {
    CHECK_THROWS_WITH(method_for(dhfr_box(), settings), Contains(cause) && Contains(nearest));
    settings.push_back("grid=" + nearest);
    CHECK(to_string(*method_for(dhfr_box(), settings).grid) == nearest);
  };
  check_refusal({"grid=8x32x16"}, "too coarse", "17x32x17");
  check_refusal({"grid=8x32x16", "solver=fft"}, "too coarse", "18x32x18");
  check_refusal({"grid=28x32x33", "solver=fft"}, "prime factor", "30x32x36");
  check_refusal({"grid=28x32x32", "name=spme"}, "prime factor", "30x32x32");
  check_refusal({"grid=4x4x4", "name=kgse"}, "too coarse", "9x9x9");
  check_refusal({"grid=30x32x32", "name=msm", "levels=3"}, "3 levels", "32x32x32");
}

TEST_CASE("the u-series paper's coarsest grids are accepted") {
  const System dppc_box = molecules_in(Cell::rectangular({47.4222, 47.4222, 68.333}), {1, 1, 1});
  CHECK_NOTHROW(method_for(dppc_box, {"cutoff=8", "grid=15x15x21"}));
  CHECK_NOTHROW(method_for(dppc_box, {"cutoff=8", "grid=21x21x28", "base=1.62976708826776469"}));
  CHECK_NOTHROW(method_for(dppc_box, {"name=kgse", "sigma=2.5", "grid=24x24x32", "spread.sigma_spacings=0.83"}));
}

TEST_CASE("a cell that a method cannot take is refused with the methods that can") {
  System system = molecules_in(skewed_cell(), {1, 1, 1});
  for (const std::string method : {"solver=convolution", "solver=multilevel", "name=rgse", "name=msm"}) {
    CHECK_THROWS_WITH(method_for(system, {method}),
                      Contains("skewed") && Contains("ewald, pme, p3m, ffp, kgse, spme and esp"));
  }
  system.cell.reset();
  CHECK_THROWS_WITH(method_for(system, {"name=spme"}), Contains("system.cell") && Contains("msm"));
  CHECK_THROWS_WITH(method_for(system, {"name=msm", "grid=8x8x8"}), Contains("method.spacing"));
}

TEST_CASE("settings that contradict the method are refused by their keys") {
  CHECK_THROWS_WITH(method_for(dhfr_box(), {"name=spme", "solver=convolution"}), Contains("method.solver"));
  CHECK_THROWS_WITH(method_for(dhfr_box(), {"name=pme", "spread.support=5"}), Contains("4 or 6"));
  CHECK_THROWS_WITH(method_for(dhfr_box(), {"name=ffp", "sigma=2", "spread.sigma_spacings=0.6"}), Contains("kgse"));
  CHECK_THROWS_WITH(method_for(dhfr_box(), {"name=spme", "spacing=0.05"}), Contains("the limit is"));
  CHECK_THROWS_WITH(method_for(dhfr_box(), {"spread.window=midtown", "spread.support=6"}), Contains("support is 6"));
  CHECK_THROWS_WITH(method_for(dhfr_box(), {"name=kgse", "spread.window=bspline"}), Contains("is for useries"));
}

TEST_CASE("the machine refuses what it cannot run, and names what it can") {
  for (const std::string setting : {"name=ewald", "name=p3m", "name=ldm", "solver=exact"}) {
    CHECK_THROWS_WITH(machine_method(method_for(dhfr_box(), {setting}), dhfr_box()),
                      Contains("kgse, rgse, spme, msm and esp"));
  }
  CHECK_THROWS_AS(machine_method(method_for(dhfr_box(), {"spread.radius_sigmas=4.6"}), dhfr_box()), InfeasibleError);
}

TEST_CASE("the next FFT size has only the given radices") {
  CHECK(next_fft_size(49) == 50);
  CHECK(next_fft_size(48) == 48);
  CHECK(next_fft_size(33, {2}) == 64);
}
