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
  /// Cycles end when the residual is `tolerance` times the source.
  Multigrid(const Cell& cell, const Int3& size, double tolerance);

  /// The potential, of zero mean, of these charges at the grid points with their uniform background.
  Grid solve(const Grid& charge) const;

 private:
  struct Level {
    Int3 size;
    StencilFilter laplacian;
    double damping;
    std::vector<int> halved_axes;  ///< The axes on which the next level is coarser.
  };

  void cycle(std::size_t depth, const Grid& source, Grid& potential) const;

  std::vector<Level> levels_;
  StencilFilter source_weights_;
  double tolerance_;
};

}  // namespace farsim
