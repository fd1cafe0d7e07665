#pragma once

#include "reference/assignment.hpp"
#include "reference/influence.hpp"
#include "reference/stencils.hpp"

namespace farsim {

/// Spreads, transforms, multiplies, transforms back and interpolates. Keeps its tables and plans between calls.
class FftSolver {
 public:
  /// The memory for a grid, its spectrum and the gains.
  static constexpr int kBytesPerPoint = 24;

  FftSolver(const Assignment& assignment, WaveGains gains, Gradient gradient);

  EnergyAndForces operator()(const System& system, const WorkOptions& options);

 private:
  std::vector<Vec3> field_forces(const Stencils& stencils, std::size_t atoms);

  WeightPolynomials weights_;
  WaveGains gains_;
  Gradient gradient_;
  Fourier fourier_;
};

}  // namespace farsim
