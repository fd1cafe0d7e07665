#include <catch2/catch.hpp>
#include <numbers>

#include "fixtures.hpp"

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
