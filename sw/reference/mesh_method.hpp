#pragma once

// A mesh method as data: how charges reach the grid, and what turns the charge grid into the potential grid.
// The reference runs this description in double. The golden model quantizes it, and the runtime distributes it.
//
//   charge[p]  = sum over atoms of q w(px - ux) w(py - uy) w(pz - uz),  u = position / spacing   (e)
//   potential  = solver(charge)                                                                  (e/Å)
//   far energy = kCoulomb / 2 * sum over atoms of q * sum over p of w w w potential[p]
//
// Grid point 0 lies at the cell's origin, and forces are the gradient of the weights.

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/grid.hpp"

namespace farsim {

/// An atom's weights along one axis. Its stencil is the `support` points from floor(u - support / 2.0) + 1.
struct Assignment {
  int support = 0;
  /// The weight at d = point - u, in spacings, for |d| <= support / 2.0. The weights of a stencil add up to about 1.
  std::function<double(double)> weight;
  /// The weight's derivative by d.
  std::function<double(double)> slope;
  /// The frequency response of spreading, which a solver divides out. Its argument is an angle in radians a spacing.
  std::function<double(double)> response = {};
  /// If set, points farther than this many spacings from the atom get no weight. Never set for the machine.
  std::optional<double> radius = {};
  /// If set, the grid is cut into cells of `support` points a side, and an atom's stencil is its own cell. The atom's
  /// place in the cell then stands for its place between two points: d = i + 1 - place - support / 2.0 for point i.
  /// The slope is still by the spacing.
  bool within_cell = false;
  /// If set, the support is 4 and a point's weight is no product, but a sum over the axes: `weight` along that axis,
  /// times the hat function 1 - |d| along the other two. Only 32 points have one.
  bool midtown = false;
};

/// An index into GridFlow::arrays.
using ArrayId = int;
inline constexpr ArrayId kChargeArray = 0;
inline constexpr ArrayId kPotentialArray = 1;

struct FlowArray {
  std::string name;  ///< For messages: "term 2 after x".
  Int3 size;
  /// Multiplies the range that it gets in fixed point. A residual is small, but has the rounding of large terms.
  double extra_range = 1;
};

/// Along one axis: output[i] += sum over k of taps[|k|] * input[(i * down + k) / up], for the k that make the index
/// whole, with periodic indices. `down` restricts to a coarser grid, `up` prolongs to a finer one; one of them is 1.
/// Taps +n/2 and -n/2 of a ring of n points meet the same input, so each holds half of that point's weight.
struct LineFilter {
  ArrayId input = 0;
  ArrayId output = 0;
  int axis = 0;
  std::vector<double> taps;
  int down = 1;
  int up = 1;
  /// Whether the filter belongs to a term far wider than the cell, which passes only the k = 0 that the flow removes.
  bool only_passes_mean = false;
};

/// One row of a stencil: output[x, y, z] += sum over k of taps[|k|] * input[x + k, y + dy, z + dz].
struct StencilRow {
  int dy = 0;
  int dz = 0;
  std::vector<double> taps;
};

/// A kernel that is not separable, as a sum of line convolutions between arrays of one size.
struct StencilFilter {
  ArrayId input = 0;
  ArrayId output = 0;
  std::vector<StencilRow> rows;
};

/// A solver in real space. Arrays start at zero, and every filter that writes an array comes before any that reads it.
struct GridFlow {
  std::vector<FlowArray> arrays;
  std::vector<std::variant<LineFilter, StencilFilter>> filters;
  /// The filters pass k = 0, which a periodic sum leaves out. If set, `mean_output` loses the mean of `mean_input`
  /// times the gain for a constant of the filters between them, before any filter reads it.
  bool remove_mean = true;
  ArrayId mean_input = kChargeArray;
  ArrayId mean_output = kPotentialArray;
  /// Adds to that gain. It stands in for another flow of the method, which keeps its own mean.
  double other_mean_gain = 0;
};

/// A solver in k-space: potential = inverse DFT of (gain * DFT of charge), the inverse with its 1 / points.
struct Influence {
  /// Sized (nx / 2 + 1, ny, nz). It is zero at k = 0; in a rectangular cell it is even along each axis.
  Grid gain;
};

using GridSolver = std::variant<GridFlow, Influence>;

/// One way of spreading. Its solvers all read the charge grid, side by side, and their potentials add up.
struct Mesh {
  Int3 grid;
  Assignment assignment;
  std::vector<GridSolver> solvers;
};

/// A method is a list of meshes, whose forces add up. The first mesh's grid gives each atom its home node.
using MeshMethod = std::vector<Mesh>;

/// The gain of symmetric taps for a wave of this angle, in radians a spacing.
double taps_response(const std::vector<double>& taps, double angle);

/// Runs the filters, and the removal of the mean if the flow asks for it. Returns every array, by ArrayId.
std::vector<Grid> run_flow(const GridFlow& flow, Grid charge);

/// The mean that the filters give `mean_output` if `mean_input` is all ones.
double constant_gain(const GridFlow& flow);

/// How many filters come before the removal of the mean: those up to the last that writes `mean_output`.
std::size_t filters_before_mean(const GridFlow& flow);

/// Drops the filters that only pass the mean, and their arrays. They add only rounding noise to the potential.
GridFlow without_mean_only_chains(const GridFlow& flow);

/// The sum of the solvers' potentials.
Grid potential_on(const Mesh& mesh, const Grid& charge);

}  // namespace farsim
