#pragma once

#include <memory>
#include <vector>

#include "reference/fourier.hpp"

namespace farsim {

/// The potential of charges on a box of a cubic lattice, in unbounded space, by multilevel summation.
///
/// - Units: the spacing is 1, and a unit charge's potential tends to 1/r.
/// - The kernel is the lattice's own: the potential's seven-point Laplacian is -4 pi times the charge.
/// - Level 0 is the lattice, with the near part. The others are those of the method msm.
/// - Every kernel but the small top level's ends within a margin round its grid, so no grid is doubled against images.
class LatticeSum {
 public:
  explicit LatticeSum(const Int3& size);

  /// About how much memory it takes.
  static std::int64_t bytes_for(const Int3& size);

  Grid operator()(const Grid& charge) { return potential_from(0, charge); }

 private:
  struct Level {
    std::unique_ptr<Fourier> fourier;  ///< For the level's points and their margin.
    std::vector<double> gains;         ///< The kernel's transform, over the number of points.
  };

  Grid potential_from(std::size_t level, const Grid& charge);

  std::vector<Level> levels_;
};

}  // namespace farsim
