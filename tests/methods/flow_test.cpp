#include <catch2/catch.hpp>

#include "core/random.hpp"
#include "fixtures.hpp"
#include "reference/flow_building.hpp"

using namespace farsim;
using namespace farsim::test;

namespace {

Grid random_grid(const Int3& size) {
  Random random(3);
  Grid grid(size);
  for (double& value : grid.values) value = random.uniform();
  return grid;
}

template <class Filter>
Grid filtered(const Filter& filter, const Grid& input, const Int3& output_size) {
  return run_flow({{{"in", input.size}, {"out", output_size}}, {filter}, false}, input)[kPotentialArray];
}

GridFlow flow_for(const Settings& settings) {
  const System system = molecules_in(Cell::rectangular({109, 109, 78}), {1, 1, 1});
  return std::get<GridFlow>(machine_method(method_for(system, settings), system).at(0).solvers.at(0));
}

int rounds_of(const GridFlow& flow) {
  std::vector<int> rounds(flow.arrays.size());
  for (const auto& any_filter : flow.filters) {
    std::visit([&](const auto& f) { rounds[f.output] = std::max(rounds[f.output], rounds[f.input] + 1); }, any_filter);
  }
  return rounds[kPotentialArray];
}

}  // namespace

TEST_CASE("a line filter is the sum in its definition") {
  const Grid input = random_grid({4, 8, 12});
  const int axis = GENERATE(0, 1, 2);
  const auto rates = GENERATE(std::pair{1, 1}, std::pair{2, 1}, std::pair{1, 2}, std::pair{4, 1}, std::pair{1, 4});
  const LineFilter filter{kChargeArray, kPotentialArray, axis, {7, 5, -3, 2, 1, 0.5}, rates.first, rates.second};
  const Grid output = filtered(filter, input, filtered_size(filter, input.size));
  double worst = 0;
  for_each_point(Box{{}, output.size}, [&](const Int3& point) {
    double sum = 0;
    for (int k = -5; k <= 5; ++k) {
      const int place = point[axis] * filter.down + k;
      Int3 source = point;
      source[axis] = wrap_index(place / filter.up, input.size[axis]);
      if (place % filter.up == 0) sum += filter.taps[std::abs(k)] * input[source];
    }
    worst = std::max(worst, std::abs(output[point] - sum));
  });
  CHECK(worst < 1e-13);
}

TEST_CASE("a stencil of few rows or of many is the sum in its definition") {
  const Grid input = random_grid({3, 5, 7});
  const int rows = GENERATE(3, 50);
  StencilFilter filter{kChargeArray, kPotentialArray, {}};
  for (int row = 0; row < rows; ++row) filter.rows.push_back({row % 7 - 2, row / 7 - 3, {1.0 + row, 2, -1}});
  const Grid output = filtered(filter, input, input.size);
  double worst = 0;
  for_each_point(Box{{}, output.size}, [&](const Int3& p) {
    double sum = 0;
    for (const StencilRow& row : filter.rows) {
      for (int k = -2; k <= 2; ++k) {
        sum += row.taps[std::abs(k)] *
               input[{wrap_index(p[0] + k, 3), wrap_index(p[1] + row.dy, 5), wrap_index(p[2] + row.dz, 7)}];
      }
    }
    worst = std::max(worst, std::abs(output[p] - sum));
  });
  CHECK(worst < 1e-11);
}

TEST_CASE("the machine's flows write each array before they read it, and leave a uniform charge no potential") {
  const GridFlow flow =
      flow_for({GENERATE(as<std::string>{}, "solver=convolution", "solver=multilevel", "name=msm"), "spacing=2.5"});
  std::vector<bool> was_read(flow.arrays.size());
  for (const auto& any_filter : flow.filters) {
    std::visit(
        [&](const auto& filter) {
          was_read[filter.input] = true;
          CHECK_FALSE(was_read[filter.output]);
        },
        any_filter);
  }
  Grid uniform(flow.arrays[kChargeArray].size);
  std::fill(uniform.values.begin(), uniform.values.end(), 1 / static_cast<double>(uniform.values.size()));
  CHECK(run_flow(flow, uniform)[kPotentialArray].values[0] == Approx(0).margin(1e-7));
}

TEST_CASE("the convolution takes three rounds, and the multilevel solver five on fewer grid points") {
  const auto points = [](const GridFlow& flow) {
    std::int64_t sum = 0;
    for (const FlowArray& array : flow.arrays) sum += product(array.size);
    return sum;
  };
  const GridFlow plain = flow_for({"solver=convolution"});
  const GridFlow multilevel = flow_for({"solver=multilevel"});
  CHECK(rounds_of(plain) == 3);
  CHECK(rounds_of(multilevel) == 5);
  CHECK(points(multilevel) < points(plain));
}
