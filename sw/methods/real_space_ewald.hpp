#pragma once

#include "methods/ewald_mesh.hpp"

namespace farsim {

/// The keys are declared by r-GSE.
struct MultigridConfig {
  double multigrid_tolerance{};
  std::optional<int> cycles;

  bool operator==(const MultigridConfig&) const = default;
};

/// Ewald's far part in real space (Shan et al.): a second spreading on the grid, and then multigrid.
class RealSpaceEwald : public EwaldMesh {
 public:
  /// Adds the solver and its keys, so `traits` need not list them.
  RealSpaceEwald(MethodTraits traits, const Defaults& defaults);

  /// With method.cycles V-cycles. If that is unset, it is the converged solution, as an influence function.
  MeshMethod meshes(const MethodConfig& method, const Cell& cell) const override;
  /// The machine tests no residual, so an unset method.cycles becomes what one charge needs.
  MeshMethod machine_meshes(const MethodConfig& method, const Cell& cell) const override;
  /// Unless method.cycles is set, it goes on until the atoms' own residual meets the tolerance.
  FarSolver far_solver(const MethodConfig& method, const System& system) const override;
  int work_grids(const MethodConfig& method) const override;

 protected:
  using Filters = decltype(GridFlow::filters);

  /// The filters, in order, that widen the spread charges to sigma, less what interpolation adds. By default that is
  /// one along each axis, with the Gaussian's response over the window's squared.
  virtual Filters second_spreading(const MethodConfig& method, const Cell& cell) const;
};

}  // namespace farsim
