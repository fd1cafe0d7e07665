#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/system.hpp"

namespace farsim {

/// LAMMPS's PPPM on one core, at an accuracy of 1e-4, with the system's exclusions.
class LammpsPeer {
 public:
  /// Writes its input files to `folder`. The system has a rectangular cell.
  LammpsPeer(const System& system, double cutoff, std::filesystem::path folder);

  // These run `lmp`. They throw InputError if it is missing or fails.

  /// The total Coulomb forces, in the system's order.
  std::vector<Vec3> forces() const;
  /// The wall time of one step's k-space part, without its set-up.
  double kspace_seconds() const;

 private:
  std::string run(const std::string& commands) const;

  std::size_t atoms_;
  double cutoff_;
  std::filesystem::path folder_;
};

}  // namespace farsim
