#include "golden/weight_tables.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "fixed/midtown.hpp"
#include "golden/scales.hpp"
#include "reference/midtown.hpp"

namespace farsim {
namespace {

using Function = std::function<double(double)>;

double offset_of(int point, double fraction, int support) { return point + 1 - fraction - support / 2.0; }

struct Profile {
  double peak = 0;
  double largest_sum = 0;
  double sum_of_squares = 0;
  double sum_deviation = 0;
};

Profile profile_of(const Function& function, const Assignment& assignment) {
  const int support = assignment.support;
  const double inset = assignment.within_cell ? 1e-9 : 0;  // At a cell's face, one point's offset is also the next's.
  constexpr int kSamples = 256;
  Profile profile;
  std::vector<double> signed_sums(kSamples + 1);
  for (int sample = 0; sample <= kSamples; ++sample) {
    double sum = 0;
    for (int point = 0; point < support; ++point) {
      const double value = function(offset_of(point, std::clamp(1.0 * sample / kSamples, inset, 1 - inset), support));
      profile.peak = std::max(profile.peak, std::abs(value));
      profile.sum_of_squares += value * value / (kSamples + 1);
      sum += std::abs(value);
      signed_sums[sample] += value;
    }
    profile.largest_sum = std::max(profile.largest_sum, sum);
  }
  const double mean = std::accumulate(signed_sums.begin(), signed_sums.end(), 0.0) / (kSamples + 1);
  for (const double sum : signed_sums) profile.sum_deviation += (sum - mean) * (sum - mean) / (kSamples + 1);
  profile.sum_deviation = std::sqrt(profile.sum_deviation);
  return profile;
}

/// The coefficients, by power, of the polynomial through the Chebyshev points of [-1/2, 1/2].
std::vector<double> fit_piece(const Function& function, int degree) {
  std::vector<double> nodes;
  std::vector<double> coefficients;
  for (int i = 0; i <= degree; ++i) {
    nodes.push_back(0.5 * std::cos(std::numbers::pi * (i + 0.5) / (degree + 1)));
    coefficients.push_back(function(nodes.back()));
  }
  // Newton's divided differences, then from his basis to powers (Björck and Pereyra).
  for (int k = 0; k < degree; ++k) {
    for (int i = degree; i > k; --i)
      coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - k - 1]);
  }
  for (int k = degree - 1; k >= 0; --k) {
    for (int i = k; i < degree; ++i) coefficients[i] -= nodes[k] * coefficients[i + 1];
  }
  return coefficients;
}

WeightTable table_of(const Function& function, double scale, int support, const PrecisionConfig& precision) {
  WeightTable table = blank_table(precision, support);
  const std::uint32_t segments = 1U << table.segment_bits;
  for (std::uint32_t segment = 0; segment < segments; ++segment) {
    for (int point = 0; point < support; ++point) {
      const auto piece = [&](double t) { return function(offset_of(point, (segment + 0.5 + t) / segments, support)); };
      const std::vector<double> fitted = fit_piece(piece, table.degree);
      for (int power = 0; power <= table.degree; ++power) {
        table.coefficients[table.index(segment, power, point)] =
            quantize(std::ldexp(scale * fitted[power], table.guard_bits), table.coefficient_bits());
      }
    }
  }
  return table;
}

}  // namespace

WeightTable blank_table(const PrecisionConfig& precision, int support) {
  WeightTable table{.support = support,
                    .position_bits = precision.position_bits,
                    .segment_bits = precision.segment_bits(),
                    .degree = precision.table_degree,
                    .guard_bits = precision.table_guard_bits,
                    .weight_bits = precision.weight_bits,
                    .coefficients = {}};
  table.coefficients.resize(table.index(1U << table.segment_bits, 0, 0));
  return table;
}

AssignmentTables tabulate(const Assignment& assignment, const PrecisionConfig& precision) {
  constexpr double kFill = 0.99;  // Leaves room for the tables' own errors.
  Profile weights = profile_of(separable_like(assignment).weight, assignment);
  Profile slopes = profile_of(assignment.slope, assignment);
  if (assignment.within_cell) {
    // A cell's weights are large and cancel on its potential, which is smooth. Room for a rough one would cost 8 bits.
    weights.largest_sum = 1.25;
    slopes.largest_sum = 1;
  }
  const auto largest = static_cast<double>(largest_word(precision.weight_bits));

  AssignmentTables tables;
  tables.sum_shift = shift_for(largest / weights.peak * weights.largest_sum / kFill, 62);
  const double full_sum = std::ldexp(kFill, tables.sum_shift);
  tables.weight_scale = full_sum / weights.largest_sum;
  tables.slope_scale = std::min(full_sum / slopes.largest_sum, largest / slopes.peak);
  if (assignment.midtown) {  // The hat function is the fraction's own bits, so the scale is a power of two.
    tables.sum_shift = midtown_shift(precision.weight_bits);
    tables.weight_scale = std::ldexp(1.0, tables.sum_shift);
    tables.slope_scale = tables.weight_scale / 4;
  }
  tables.weights = table_of(assignment.weight, tables.weight_scale, assignment.support, precision);
  tables.slopes = table_of(assignment.slope, tables.slope_scale, assignment.support, precision);
  tables.weights.midtown = assignment.midtown;
  tables.sum_deviation = weights.sum_deviation;
  tables.peak = weights.peak;
  tables.sum_of_squares = weights.sum_of_squares;
  return tables;
}

}  // namespace farsim
