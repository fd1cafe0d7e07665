#include <fmt/core.h>

#include <boost/math/quadrature/gauss.hpp>
#include <catch2/catch.hpp>
#include <numbers>

#include "fixtures.hpp"
#include "reference/assignment.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

/// Its net charge is 1, and its sides all differ.
System charged_box() {
  System system = molecules_in(Cell::rectangular({30, 33, 36}), {5, 5, 6});
  system.charges[4] += 1;
  return system;
}

/// The far part's error against the same terms summed over waves.
double mesh_error(const System& system, const Settings& settings) {
  const MethodConfig method = method_for(system, settings);
  return force_error(far_part(method, system), *exact_far_part(method, system));
}

/// What the weights make of a function of the place in a cell that runs from 0 to 1.
double interpolated(const std::function<double(double)>& weight, int order, double place, int power) {
  double sum = 0;
  for (int point = 0; point < order; ++point)
    sum += weight(point + 1 - place - order / 2.0) * std::pow((point + 0.5) / order - place, power);
  return sum;
}

}  // namespace

TEST_CASE("Kaiser's window is the Bessel function, ends at zero, and has its own transform for a response") {
  const Assignment window = kaiser_assignment(5, 0.75);
  const double beta = std::pow(2.5 / 0.75, 2);
  const auto bessel = [&](double d) { return std::cyl_bessel_i(0.0, beta * std::sqrt(1 - d * d / 6.25)) - 1; };
  for (const double d : {0.3, -1.1, 2.4}) {
    CHECK(window.weight(d) / window.weight(0) == Approx(bessel(d) / bessel(0)).epsilon(1e-10));
    CHECK(window.slope(d) == Approx((window.weight(d + 1e-6) - window.weight(d - 1e-6)) / 2e-6).epsilon(1e-6));
  }
  CHECK(window.weight(2.5) == 0);
  for (const double angle : {0.0, 1.0, std::numbers::pi}) {
    const auto wave = [&](double d) { return window.weight(d) * std::cos(angle * d); };
    CHECK(window.response(angle) == Approx(boost::math::quadrature::gauss<double, 30>::integrate(wave, -2.5, 2.5)));
  }
}

TEST_CASE("Kaiser's window has a positive response at any support and width") {
  for (const int support : {2, 5, 24}) {
    for (const double sigma : {0.3, 4.0}) {
      const double least = kaiser_assignment(support, sigma).response(std::numbers::pi);
      CHECK((least > 0 && least < 1));
    }
  }
}

TEST_CASE("Kaiser's window has under half of a Gaussian's error, with either solver") {
  const System system = charged_box();
  const std::string solver = GENERATE("solver=convolution", "solver=fft");
  const auto error = [&](const std::string& window, double width) {
    return mesh_error(
        system, {solver, "grid=15x16x18", "spread.support=5", window, fmt::format("spread.sigma_spacings={}", width)});
  };
  const double kaiser = error("spread.window=kaiser", 0.72);
  for (const double width : {0.55, 0.6, 0.65, 0.7, 0.75}) CHECK(kaiser < error("spread.window=gaussian", width) / 2);
}

TEST_CASE("a cell's weights have the same moments about the atom wherever it is, and their slopes are derivatives") {
  const int order = GENERATE(3, 4, 5, 6, 7, 8);
  const Assignment cell = cell_assignment(order);
  for (const double place : {0.01, 0.37, 0.99}) {
    CHECK(interpolated(cell.weight, order, place, 0) == Approx(1));
    for (int power = 1; power < order; ++power)
      CHECK(interpolated(cell.weight, order, place, power) ==
            Approx(interpolated(cell.weight, order, 0.5, power)).margin(1e-12));
    const double d = 2 - place - order / 2.0;
    CHECK(order * cell.slope(d) == Approx((cell.weight(d + 1e-6) - cell.weight(d - 1e-6)) / 2e-6).epsilon(1e-6));
  }
}

TEST_CASE("a wave that cells interpolate jumps at their faces only by the next order") {
  const int order = GENERATE(4, 5);
  const Assignment cell = cell_assignment(order);
  const auto jump = [&](double angle) {
    std::complex<double> sum;
    for (int point = 0; point < order; ++point) {
      sum += cell.weight(point + 1 - 1e-12 - order / 2.0) * std::polar(1.0, angle * (point + 0.5));
      sum -= cell.weight(point + 1e-12 - order / 2.0) * std::polar(1.0, angle * (point + 0.5 - order));
    }
    return std::abs(sum);
  };
  CHECK(std::log2(jump(0.1) / jump(0.05)) > order + 0.9);
}

TEST_CASE("the error of wide terms on cells falls as the cell's side to the order less one") {
  const System system = charged_box();
  const int order = GENERATE(3, 4, 5);
  const auto error = [&](const std::string& cells) {
    return mesh_error(system, {"base=1.7", "cutoff=7", "grid=27x30x32", "spread.support=10", "spread.window=kaiser",
                               "wide.cells=" + cells, fmt::format("wide.order={}", order)});
  };
  CHECK(std::log2(error("4x4x5") / error("8x8x10")) == Approx(order - 1).margin(0.5));
}

TEST_CASE("cells remove the mean for both meshes, so a charged system keeps its energy and its virial") {
  const System system = charged_box();
  const int first = GENERATE(1, 2);
  const MethodConfig method =
      method_for(system, {"base=1.7", "cutoff=7", "grid=27x30x32", "spread.support=10", "spread.window=kaiser",
                          "wide.cells=7x8x9", "wide.order=6", fmt::format("wide.first_term={}", first)});
  const EnergyAndForces found = far_part(method, system);
  const EnergyAndForces exact = *exact_far_part(method, system);
  // The narrowest term's mean alone is worth 0.2 kcal/mol.
  CHECK(found.energy == Approx(exact.energy).epsilon(0).margin(2e-3));
  CHECK(found.virial[1][1] == Approx(exact.virial[1][1]).epsilon(0).margin(2e-3));
}

TEST_CASE("wide terms on a coarser grid keep the forces and the energy of a highly charged system") {
  System system = charged_box();
  for (double& charge : system.charges) charge += 0.1;
  const std::string factors = GENERATE("2x2x2", "3x1x4");
  const auto method = [&](int order) {
    return method_for(system, {"base=1.7", "cutoff=7", "grid=30x30x32", "spread.support=10", "spread.window=kaiser",
                               "wide.coarsening=" + factors, "wide.first_term=2", fmt::format("wide.order={}", order)});
  };
  const EnergyAndForces exact = *exact_far_part(method(4), system);
  const EnergyAndForces found = far_part(method(7), system);
  CHECK(force_error(found, exact) < 1e-5);
  CHECK(force_error(found, exact) < force_error(far_part(method(4), system), exact) / 10);
  CHECK(found.energy == Approx(exact.energy).epsilon(1e-5));
}

TEST_CASE("rotated terms start along all three axes, and give the same forces") {
  const System system = charged_box();
  const std::string solver = GENERATE("solver=convolution", "solver=multilevel");
  const Settings same{solver, "base=1.7", "cutoff=7", "grid=32x32x32"};
  Settings rotated = same;
  rotated.emplace_back("axis_order=rotated");
  CHECK(force_error(evaluate(system, rotated), evaluate(system, same)) <
        (solver == "solver=convolution" ? 1e-12 : 1e-5));

  const MeshMethod meshes = machine_method(method_for(system, rotated), system);
  std::set<int> first_axes;
  for (const auto& filter : std::get<GridFlow>(meshes[0].solvers[0]).filters) {
    if (std::get<LineFilter>(filter).input == kChargeArray) first_axes.insert(std::get<LineFilter>(filter).axis);
  }
  CHECK(first_axes.size() == 3);
}

TEST_CASE("a branch that cannot work is refused, and an FFT ignores it") {
  const System system = charged_box();
  CHECK_THROWS_WITH(method_for(system, {"wide.cells=4x4x4", "terms=2", "wide.first_term=2"}),
                    Contains("method.wide.first_term is 2"));
  CHECK_THROWS_WITH(method_for(system, {"wide.cells=1000x1000x1000"}), Contains("method.wide.cells times"));
  CHECK_THROWS_WITH(method_for(system, {"wide.cells=4x4x4", "wide.coarsening=2x2x2"}), Contains("not both"));
  CHECK_THROWS_WITH(method_for(system, {"wide.coarsening=2x4x2", "grid=30x30x30"}), Contains("30x32x30"));
  CHECK_THROWS_WITH(method_for(system, {"spread.window=kaiser", "spread.radius_sigmas=3"}),
                    Contains("method.spread.window"));
  CHECK(method_for(system, {"wide.cells=4x4x4", "solver=fft"}) == method_for(system, {"solver=fft"}));
}
