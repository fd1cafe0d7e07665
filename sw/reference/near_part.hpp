#pragma once

#include <memory>

#include "core/parallel.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/splitting.hpp"

namespace farsim {

/// near_part() for many calls.
class NearPart {
 public:
  /// Fits the table of the kernel, which serves any system.
  explicit NearPart(Splitting splitting);

  const Splitting& splitting() const { return splitting_; }
  HostTerms operator()(const System& system, const WorkOptions& options) const;
  /// The derivative of those terms' energy by each charge.
  std::vector<double> potentials(const System& system) const;
  double self_energy(const System& system) const;
  double background_energy(const System& system) const;

  class KernelTable;

 private:
  Splitting splitting_;
  std::shared_ptr<const KernelTable> table_;
};

/// The near pairs by cell lists, over as many images as the cutoff reaches, and the corrections to the far part.
HostTerms near_part(const Splitting& splitting, const System& system, const WorkOptions& options);

/// The forces of near_part() on some atoms alone, in a periodic cell.
std::vector<Vec3> near_forces_on(const std::vector<int>& atoms, const Splitting& splitting, const System& system);

}  // namespace farsim
