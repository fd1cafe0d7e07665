#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "methods/far_part.hpp"

namespace farsim {

/// RMS force differences over the RMS of the exact force. Each is empty where it does not apply, was not measured, or
/// has no meaning because the exact forces vanish.
struct Errors {
  std::optional<double> decomposition;
  std::optional<double> mesh;
  std::optional<double> arithmetic;
  std::optional<double> total;
  std::optional<double> worst_atom;
  // The energy's counterparts of total and arithmetic, over the exact energy. They stand in where the forces vanish.
  std::optional<double> energy;
  std::optional<double> arithmetic_energy;
  bool in_fixed_point = false;
};

/// A far part completed by the host, and how wrong the whole is.
struct Accuracy {
  EnergyAndForces total;
  double far_energy = 0;
  double exact_energy = 0;
  std::optional<double> exact_pressure_bar;
  HostTerms host;  ///< The host's energies. Their forces are not kept.
  Errors errors;
  // See dynamics.hpp. The noise is costly, so ReferenceForces::measure() leaves it to its caller.
  std::optional<double> energy_jump;
  std::optional<double> energy_noise;
  std::optional<double> net_force;
};

/// The force between two of the system's typical charges at their typical distance.
double typical_force(const System& system);

/// The Coulomb share of the pressure, from the virial's trace. Empty in vacuum.
std::optional<double> pressure_bar(const EnergyAndForces& part, const std::optional<Cell>& cell);

/// Keeps one system's costly answers for other processes. Each call returns what is stored under the name, and computes
/// it first if nothing is.
class ReferenceCache {
 public:
  virtual ~ReferenceCache() = default;
  virtual HostTerms host(const std::string& name, const std::function<HostTerms()>& compute) = 0;
  virtual std::optional<EnergyAndForces> part(const std::string& name,
                                              const std::function<std::optional<EnergyAndForces>()>& compute) = 0;
};

/// The double-precision answers for one system. It caches the exact answer, and the parts of the latest splitting.
class ReferenceForces {
 public:
  /// The system and the store must outlive this.
  explicit ReferenceForces(const System& system, WorkOptions options = {}, ReferenceCache* store = nullptr);

  const System& system() const { return system_; }
  const EnergyAndForces& exact();
  /// This function and those below take a resolved method.
  const HostTerms& host(const MethodConfig& method);
  const std::optional<EnergyAndForces>& exact_far(const MethodConfig& method);

  /// Measures the method in double, or `fixed_point_far` as its far part if that is given.
  Accuracy measure(const MethodConfig& method, const EnergyAndForces* fixed_point_far = nullptr);
  /// RMS(a - b) / RMS(exact force).
  std::optional<double> error_between(const std::vector<Vec3>& a, const std::vector<Vec3>& b);

 private:
  void select_splitting(const MethodConfig& method);
  std::optional<double> relative(double force);

  const System& system_;
  WorkOptions options_;
  ReferenceCache* store_;
  std::optional<EnergyAndForces> exact_;
  std::string splitting_;
  std::optional<HostTerms> host_;
  std::optional<std::optional<EnergyAndForces>> exact_far_;
};

}  // namespace farsim
