#include "reference/method.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "reference/assignment.hpp"
#include "reference/exact_sums.hpp"
#include "reference/fft_solver.hpp"
#include "reference/msm.hpp"
#include "reference/near_part.hpp"
#include "reference/rgse.hpp"
#include "reference/useries_flow.hpp"

namespace farsim {
namespace {

WaveGains gains_of(const MethodConfig& method, const Cell& cell) {
  const RadialFunction spectrum = splitting_of(method).spectrum;
  if (method.name == MethodName::p3m) return optimal_gains(spectrum, *method.spread.support, *method.grid, cell);
  return deconvolved_gains(spectrum, assignment_of(method), *method.grid, cell);
}

GridFlow flow_of(const MethodConfig& method, const Cell& cell) {
  return method.name == MethodName::msm ? msm_flow(method, cell) : useries_flow(method, assignment_of(method), cell);
}

int bytes_per_point(const MethodConfig& method) {
  if (method.solver == Solver::fft) return FftSolver::kBytesPerPoint + 8;
  const int arrays = method.solver == Solver::convolution ? 2 + 2 * *method.terms : 9;
  return FftSolver::kBytesPerPoint + 8 * arrays;
}

FarSolver meshless_solver(const MethodConfig& method) {
  return [method, splitting = splitting_of(method)](const System& system, const ReferenceOptions& options) {
    if (!method.wave_limit && !method.wave_index_limit) return converged_far_sum(splitting, system, options);
    WaveLimits limits{method.wave_limit.value_or(kConvergedSigmas / splitting.width)};
    limits.index = method.wave_index_limit.value_or(limits.index);
    return wave_sum(splitting.spectrum, limits, system, options);
  };
}

/// A solver in real space knows one rectangular cell, so its virial is taken from the charge grid in k-space.
FarSolver real_space_solver(const MethodConfig& method, const Cell& cell, std::function<Grid(const Grid&)> solve) {
  return [weights = WeightPolynomials(assignment_of(method)), gains = gains_of(method, cell), solve = std::move(solve),
          fourier = std::make_shared<Fourier>(*method.grid)](const System& system, const ReferenceOptions& options) {
    const Stencils stencils(weights, gains.size, gains.cell, system, options);
    stencils.spread(fourier->grid());
    EnergyAndForces part = stencils.interpolate(solve(fourier->grid()));
    fourier->forward();
    part.virial = gains.totals(fourier->spectrum()).virial;
    return part;
  };
}

}  // namespace

HostTerms host_terms(const MethodConfig& method, const System& system, const ReferenceOptions& options) {
  if (method.name != MethodName::ewald || system.cell) return near_part(splitting_of(method), system, options);
  HostTerms host{direct_sum(system, options)};
  const auto atoms = static_cast<std::int64_t>(system.atoms());
  host.near = host.sum.energy;
  host.near_pairs = atoms * (atoms - 1) / 2 - std::ssize(system.excluded);
  return host;
}

FarSolver prepare_far_part(const MethodConfig& method, const System& system) {
  if (!system.cell) {
    return [method](const System& atoms, const ReferenceOptions& options) {
      return method.name == MethodName::msm ? msm_in_vacuum(method, atoms, options) : zero_forces(atoms);
    };
  }
  const Cell& cell = *system.cell;
  if (method.solver == Solver::exact) return meshless_solver(method);
  require_memory(bytes_per_point(method) * product(*method.grid), "the far part on this grid");
  if (method.solver == Solver::fft) {
    const auto solver =
        std::make_shared<FftSolver>(assignment_of(method), gains_of(method, cell), gradient_of(method.name));
    return [solver](const System& atoms, const ReferenceOptions& options) { return (*solver)(atoms, options); };
  }
  if (method.name == MethodName::rgse) return real_space_solver(method, cell, rgse_solver(method, cell));
  return real_space_solver(method, cell, [flow = flow_of(method, cell)](const Grid& charge) {
    return std::move(run_flow(flow, charge)[kPotentialArray]);
  });
}

EnergyAndForces far_part(const MethodConfig& method, const System& system, const ReferenceOptions& options) {
  return prepare_far_part(method, system)(system, options);
}

std::optional<EnergyAndForces> exact_far_part(const MethodConfig& method, const System& system,
                                              const ReferenceOptions& options) {
  if (!system.cell || method.name == MethodName::msm) return std::nullopt;
  return converged_far_sum(splitting_of(method), system, options);
}

void require_machine_cell(const System& system) {
  if (!system.cell) {
    throw InfeasibleError(
        "the machine needs a periodic cell: set system.cell, or use `farsim forces` with method.name = ewald or msm");
  }
  if (!system.cell->is_rectangular()) {
    throw InfeasibleError(
        "the machine needs a rectangular cell; `farsim forces` takes a skewed one with method.name = ewald, spme, kgse "
        "or any other that solves by FFT");
  }
}

MeshMethod machine_method(const MethodConfig& method, const System& system) {
  const bool is_rival =
      method.name == MethodName::kgse || method.name == MethodName::spme || method.name == MethodName::msm;
  if (!is_rival && (method.name != MethodName::useries || method.solver == Solver::exact)) {
    throw InfeasibleError(fmt::format(
        "the machine does not run {} with method.solver = {}: it runs useries (convolution, fft or multilevel), kgse, "
        "spme and msm. `farsim forces` runs every method",
        name_of(method.name), name_of(*method.solver)));
  }
  require_machine_cell(system);
  if (method.spread.radius_sigmas) {
    throw InfeasibleError(
        "the machine spreads onto a cube of points: leave method.spread.radius_sigmas unset, or use `farsim forces`");
  }
  const Assignment assignment = assignment_of(method);
  if (method.solver == Solver::fft) return {*method.grid, assignment, Influence{gains_of(method, *system.cell).gain}};
  return {*method.grid, assignment, flow_of(method, *system.cell)};
}

}  // namespace farsim
