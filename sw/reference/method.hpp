#pragma once

// The double-precision reference: the way in for every other layer.

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "config/method_config.hpp"
#include "core/progress.hpp"
#include "core/system.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// One share of the Coulomb interaction, in kcal/mol and Å.
struct Part {
  double energy = 0;
  std::vector<Vec3> forces;
  std::array<Vec3, 3> virial{};  ///< -dE/d(strain)

  Part& operator+=(const Part& other);
};

/// All that the host adds to a far part to complete it.
struct HostPart {
  Part sum;  ///< near + self + background + excluded
  double near = 0;
  double self = 0;
  double background = 0;
  double excluded = 0;          ///< The correction that takes the excluded pairs' far interaction out again.
  std::int64_t near_pairs = 0;  ///< Within the cutoff, each counted once.
};

struct ReferenceOptions {
  int threads = 0;  ///< 0 for one a core. Results do not depend on it.
  Progress progress;
};

/// The method with every value that it uses filled in from the system, never from its positions or the machine.
/// Resolving again changes nothing. Throws InfeasibleError for a method that cannot work on this system, naming what
/// can.
MethodConfig resolve_method(const MethodConfig& method, const System& system);

// The functions below take a resolved method.

HostPart host_part(const MethodConfig& method, const System& system, const ReferenceOptions& options = {});

/// The far part as the method computes it: on its mesh, if it has one.
Part far_part(const MethodConfig& method, const System& system, const ReferenceOptions& options = {});

/// far_part() with its tables and FFT plans made once. It takes any atoms in the cell that it was prepared for, one
/// call at a time.
using FarSolver = std::function<Part(const System&, const ReferenceOptions&)>;
FarSolver prepare_far_part(const MethodConfig& method, const System& system);

/// The far part of the method's splitting, summed with no mesh. Empty where there is no such sum.
std::optional<Part> exact_far_part(const MethodConfig& method, const System& system,
                                   const ReferenceOptions& options = {});

/// The exact answer: converged Ewald, or the direct sum for a system with no cell.
Part exact_coulomb(const System& system, const ReferenceOptions& options = {});

/// Throws InfeasibleError unless the system has a rectangular cell.
void require_machine_cell(const System& system);

/// The method as the machine runs it. Throws InfeasibleError, naming the methods that it runs, for any other.
MeshMethod machine_method(const MethodConfig& method, const System& system);

}  // namespace farsim
