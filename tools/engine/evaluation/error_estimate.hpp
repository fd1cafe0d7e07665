#pragma once

// The total error of a method in double, from the forces on a sample of the atoms.

#include <optional>
#include <vector>

#include "config/method_config.hpp"
#include "core/system.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// Some atoms of a periodic system, drawn with a fixed seed. A fixed stride could pick only the oxygens of water.
class AtomSample {
 public:
  /// Takes about `atoms` of them, or all if there are fewer. The system must outlive this.
  AtomSample(const System& system, double atoms);

  const std::vector<int>& indices() const { return indices_; }
  /// Spreads all atoms of the system.
  Grid charge_on(const Mesh& mesh) const;
  /// The mesh's forces on the sample.
  std::vector<Vec3> far_forces(const Mesh& mesh, const Grid& charge) const;

 private:
  const System& system_;
  std::vector<int> indices_;
  System sample_;
};

/// Estimates error.total without fixed point, as the tuner does. It needs no exact answer for the whole system, but
/// sums Ewald's series for the sample alone, to about 1e-5. The method is resolved, and runs on the machine.
///
/// Empty if the exact forces vanish, or if this computer lacks the memory.
std::optional<double> estimate_error(const MethodConfig& method, const System& system);

}  // namespace farsim
