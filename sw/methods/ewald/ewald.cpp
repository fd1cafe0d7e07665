#include "methods/ewald/ewald.hpp"

#include "core/limits.hpp"
#include "methods/ewald_mesh.hpp"
#include "reference/exact_sums.hpp"

namespace farsim {
namespace {

class Ewald : public Method {
 public:
  Ewald()
      : Method({.name = "ewald",
                .solvers = {Solver::exact},
                .machine_solvers = {},
                .splitting_keys = {"method.sigma"},
                .solver_keys = {"method.wave_limit", "method.wave_index_limit"},
                .works_in_vacuum = true,
                .takes_dispersion = true}) {}

  void declare_keys(KeyList& keys) const override {
    keys.add(
        [](Config& c) { return &c.method.own.of<EwaldConfig>().wave_limit; },
        {"method.wave_limit", "auto", {0, 100}, "1/Å", "ewald: the longest wave vector summed; converged unless set"});
    keys.add([](Config& c) { return &c.method.own.of<EwaldConfig>().wave_index_limit; },
             {"method.wave_index_limit",
              "auto",
              {0, kMaxGridSide},
              "",
              "ewald: the highest wave index summed along each axis"});
  }

  void resolve(MethodConfig& method, const System& system) const override {
    if (system.cell && !method.sigma) method.sigma = method.cutoff / kConvergedSigmas;
  }

  Splitting splitting(const MethodConfig& method) const override { return ewald_splitting(method); }

  HostTerms host_terms(const MethodConfig& method, const System& system, const WorkOptions& options) const override {
    if (system.cell) return Method::host_terms(method, system, options);
    HostTerms host{direct_sum(system, options)};
    const auto atoms = static_cast<std::int64_t>(system.atoms());
    host.near = host.sum.energy;
    host.near_pairs = atoms * (atoms - 1) / 2 - std::ssize(system.excluded);
    return host;
  }

  FarSolver far_solver(const MethodConfig& method, const System& system) const override {
    if (!system.cell) return [](const System& atoms, const WorkOptions&) { return zero_forces(atoms); };
    const auto& own = method.own.of<EwaldConfig>();
    if (!own.wave_limit && !own.wave_index_limit) return Method::far_solver(method, system);
    WaveLimits limits{own.wave_limit.value_or(kConvergedSigmas / *method.sigma)};
    limits.index = own.wave_index_limit.value_or(limits.index);
    return std::bind_front(wave_sum, splitting(method).spectrum, limits);
  }
};

}  // namespace

const Method& ewald_method() {
  static const Ewald method;
  return method;
}

}  // namespace farsim
