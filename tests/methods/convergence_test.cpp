#include <catch2/catch.hpp>
#include <numbers>

#include "fixtures.hpp"
#include "methods/esp/prolate.hpp"
#include "reference/stencils.hpp"

using namespace farsim;
using namespace farsim::test;

namespace {

const System& liquid() {
  static const System system = molecules_in(Cell::rectangular({16, 16, 16}), {5, 5, 5});
  return system;
}

std::string setting(const std::string& key, double value) { return key + "=" + std::to_string(value); }

/// The mesh's own error: against the same splitting summed exactly.
double mesh_error(Settings settings, int side, int support) {
  const std::string points = std::to_string(side);
  settings.push_back("grid=" + points + "x" + points + "x" + points);
  settings.push_back("spread.support=" + std::to_string(support));
  const MethodConfig method = method_for(liquid(), settings);
  if (const auto exact = exact_far_part(method, liquid())) return force_error(far_part(method, liquid()), *exact);
  return force_error(evaluate(liquid(), settings), exact_coulomb(liquid()));
}

/// The power of the spacing with which the error falls, from `side` points to twice that.
double order_of(const Settings& settings, int side, int support) {
  return std::log2(mesh_error(settings, side, support) / mesh_error(settings, 2 * side, support));
}

}  // namespace

TEST_CASE("PME's error falls as the spacing to the power of its points (Darden et al., Eq. 10)") {
  const int points = GENERATE(2, 4, 6, 8);
  CHECK(order_of({"name=pme", "sigma=2"}, 32, points) == Approx(points).margin(0.35));
}

TEST_CASE("with B-splines of order p the error falls as h^p for P3M, and h^(p-1) for smooth PME") {
  const int order = GENERATE(3, 4, 5, 6);
  CHECK(order_of({"name=p3m", "sigma=2"}, 32, order) == Approx(order).margin(0.5));
  CHECK(order_of({"name=spme", "sigma=2"}, 32, order) == Approx(order - 1).margin(0.5));
}

TEST_CASE("FFP's error falls as a Gaussian in the number of points") {
  // Two Gaussians of variance sigma² / 2 alias by exp(-pi² sigma² / 2h²).
  const auto exponent = [](int side) { return std::pow(std::numbers::pi * 2 * side / 16, 2) / 2; };
  const auto error = [](int side) { return mesh_error({"name=ffp", "sigma=2"}, side, 20); };
  CHECK(std::log(error(10) / error(15)) == Approx(exponent(15) - exponent(10)).epsilon(0.15));
}

TEST_CASE("GSE's error falls exponentially with the support") {
  // At the best width, truncation and aliasing both go as exp(-pi support / 2).
  const auto error = [](int support) { return mesh_error({"name=kgse", "sigma=2"}, 40, support); };
  CHECK(std::log(error(6) / error(10)) == Approx(2 * std::numbers::pi).epsilon(0.15));
}

TEST_CASE("r-GSE's error falls as h^6, the order of its difference operator") {
  const Settings settings{"name=rgse", "sigma=2", "spread.sigma_spacings=1.15", "multigrid_tolerance=1e-10"};
  CHECK(order_of(settings, 16, 16) == Approx(6).margin(0.35));
}

TEST_CASE("each V-cycle of a fixed number gains about a digit on the converged solution") {
  const auto far = [](const std::string& end) {
    return far_part(method_for(liquid(), {"name=rgse", "sigma=1.5", "grid=32x32x32", "spread.support=4", end}),
                    liquid());
  };
  const EnergyAndForces converged = far("multigrid_tolerance=1e-10");
  CHECK(force_error(far("cycles=1"), converged) < 0.2);
  CHECK(force_error(far("cycles=4"), converged) < 2e-3 * force_error(far("cycles=1"), converged));
}

TEST_CASE("real-space Ewald with B-splines converges as smooth PME, and diffusion as h^2") {
  CHECK(order_of({"name=rspme", "sigma=2"}, 24, 4) == Approx(3).margin(0.5));
  CHECK(order_of({"name=ldm", "sigma=2"}, 20, 6) == Approx(2).margin(0.35));
}

TEST_CASE("with splines of order p the u-series' error falls as h^(p-1)") {
  const auto [window, order] = GENERATE(table<std::string, int>({{"bspline", 4}, {"bspline", 6}, {"midtown", 4}}));
  // On coarser grids it falls faster, since the aliases then lie close to the kernel's own waves.
  CHECK(order_of({"cutoff=6", "solver=fft", "spread.window=" + window}, 40, order) == Approx(order - 1).margin(0.5));
}

TEST_CASE("midtown splines have 32 weights, with a Gaussian's moments below the fourth") {
  const Vec3 place{7.2, 8.55, 6.9};
  const System charge{{place}, {1}, liquid().cell, {}, ""};
  const MethodConfig method = method_for(charge, {"spread.window=midtown", "grid=16x16x16"});
  const WeightPolynomials weights(method_of(method).assignment(method));
  const WorkOptions options;
  Grid grid(*method.grid);
  Stencils(weights, grid.size, *charge.cell, charge, options).spread(grid);
  CHECK(std::ranges::count_if(grid.values, [](double weight) { return weight != 0; }) == 32);
  CHECK(grid[{9, 8, 7}] == Approx(0.2 * 0.2 * 0.2 / 6 * 0.45 * 0.9));  // R(e) e e, in the rings 2, 1, 1.
  for_each_point(Box{{}, {4, 4, 4}}, [&](const Int3& power) {
    if (power[0] + power[1] + power[2] > 3) return;
    double moment = 0;
    for_each_point(Box{{5, 5, 5}, {6, 6, 6}}, [&](const Int3& point) {
      double term = grid[point];
      for (int axis : kAxes) term *= std::pow(point[axis] - place[axis], power[axis]);
      moment += term;
    });
    constexpr std::array<double, 4> kGaussian{1, 0, 1.0 / 3, 0};
    CHECK(moment == Approx(kGaussian[power[0]] * kGaussian[power[1]] * kGaussian[power[2]]).margin(1e-12));
  });
}

TEST_CASE("at the bandwidths of Liang et al. the prolate ends at their tolerance, and ESP's error follows it") {
  const auto [bandwidth, tolerance] = GENERATE(table<double, double>({{9.539, 1e-3}, {12.024, 1e-4}, {14.471, 1e-5}}));
  CHECK(Prolate(bandwidth)(1).value == Approx(tolerance).epsilon(1e-3));
  const EnergyAndForces total = evaluate(liquid(), {"name=esp", setting("bandwidth", bandwidth), "spread.support=8"});
  const double error = force_error(total, exact_coulomb(liquid()));
  CHECK(error < tolerance);
  CHECK(error > tolerance / 20);
}

TEST_CASE("MSM's error falls at least as h^(p-1), for a kernel that is smooth enough") {
  CHECK(order_of({"name=msm", "cutoff=6", "smoothness=4", "levels=2"}, 24, 4) > 3);
  CHECK(order_of({"name=msm", "cutoff=6", "smoothness=7", "levels=2", "tap_tolerance=0"}, 24, 6) > 5);
}

TEST_CASE("the widths that are left unset are within a fifth of the least error") {
  const Settings settings{GENERATE(as<std::string>{}, "name=spme", "name=p3m", "name=kgse"), "cutoff=7",
                          "grid=12x12x12"};
  const EnergyAndForces exact = exact_coulomb(liquid());
  const double chosen_error = force_error(evaluate(liquid(), settings), exact);
  for (double factor : {0.9, 0.95, 1.05, 1.1}) {
    Settings other = settings;
    other.push_back(setting("sigma", factor * *method_for(liquid(), settings).sigma));
    CHECK(chosen_error < 1.2 * force_error(evaluate(liquid(), other), exact));
  }
}
