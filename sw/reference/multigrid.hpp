#pragma once

#include "core/cell.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// Solves Poisson's equation on a periodic rectangular grid by V-cycles.
///
/// - Operator: Hermitian, on 27 points. It is of sixth order with equal spacings, and otherwise of fourth.
/// - Levels: the finest axes are halved while their sizes are even. Conjugate gradients solve the last level.
class Multigrid {
 public:
  static constexpr int kMostFixedCycles = 10;

  /// Cycles end when the residual is `tolerance` times the source.
  Multigrid(const Cell& cell, const Int3& size, double tolerance);

  /// The potential, of zero mean, of these charges at the grid points with their uniform background.
  Grid solve(const Grid& charge) const;

  /// As many cycles as bring one charge to the tolerance, up to kMostFixedCycles.
  int cycles_for_one_charge() const;

  /// Adds that many cycles as filters, from `charge`, which must have no mean, to the flow's potential.
  ///
  /// Every filter is a round of messages, so a stencil does two sweeps at once, and a small level is solved outright.
  void add_to(GridFlow& flow, ArrayId charge, int cycles) const;

 private:
  struct Level {
    Int3 size;
    Vec3 spacings;
    StencilFilter laplacian;
    double damping;
    std::vector<int> halved_axes;  ///< The axes on which the next level is coarser.
  };

  void cycle(std::size_t depth, const Grid& source, Grid& potential) const;
  /// Returns the number of cycles that it took, or `most` + 1 if those were too few.
  int iterate(const Grid& charge, int most, Grid& potential) const;
  std::size_t solved_outright() const;
  /// Adds to `potential` one cycle's answer for `source`. New arrays take the source's name and range.
  void add_cycle(GridFlow& flow, std::size_t depth, ArrayId source, ArrayId potential) const;

  std::vector<Level> levels_;
  StencilFilter source_weights_;
  double tolerance_;
};

}  // namespace farsim
