#include "methods/method.hpp"

#include <fmt/format.h>

#include <numbers>

#include "core/host_memory.hpp"
#include "reference/exact_sums.hpp"
#include "reference/fft_solver.hpp"
#include "reference/near_part.hpp"

namespace farsim {
namespace {

void require_grid_memory(const Int3& grid, int own_grids) {
  require_memory((FftSolver::kBytesPerPoint + 8 * own_grids) * product(grid), "the far part on this grid");
}

}  // namespace

Assignment Method::assignment(const MethodConfig& method) const {
  const SpreadConfig& spread = method.spread;
  if (!spread.sigma_spacings) return bspline_assignment(*spread.support);
  if (spread.window == Window::kaiser) return kaiser_assignment(*spread.support, *spread.sigma_spacings);
  if (spread.window == Window::tapered) return tapered_assignment(*spread.support, *spread.sigma_spacings);
  Assignment gaussian = gaussian_assignment(*spread.support, *spread.sigma_spacings);
  if (spread.radius_sigmas) gaussian.radius = *spread.radius_sigmas * *spread.sigma_spacings;
  return gaussian;
}

RadialFunction Method::mesh_spectrum(const MethodConfig& method) const {
  RadialFunction spectrum = splitting(method).spectrum;
  const double tolerance = method.mode_tolerance;
  if (method.solver != Solver::fft || tolerance == 0) return spectrum;
  // Coulomb's spectrum is 4 pi / k². Dispersion's is taken at k = 0, where it is finite.
  const bool is_coulomb = method.power == 1;
  const double least = tolerance * (is_coulomb ? 4 * std::numbers::pi : std::abs(spectrum(0).value));
  return [=](double squared) {
    const Radial kernel = spectrum(squared);
    return std::abs(kernel.value) * (is_coulomb ? squared : 1) < least ? Radial{} : kernel;
  };
}

WaveGains Method::gains(const MethodConfig& method, const Cell& cell) const {
  return deconvolved_gains(mesh_spectrum(method), assignment(method), *method.grid, cell);
}

MeshMethod Method::meshes(const MethodConfig& method, const Cell& cell) const {
  return {{*method.grid, assignment(method), {Influence{gains(method, cell).gain}}}};
}

HostTerms Method::host_terms(const MethodConfig& method, const System& system, const WorkOptions& options) const {
  return near_part(splitting(method), system, options);
}

FarSolver Method::far_solver(const MethodConfig& method, const System& system) const {
  const Cell& cell = *system.cell;
  if (method.solver == Solver::exact) return std::bind_front(converged_far_sum, splitting(method));
  if (method.solver == Solver::fft) {
    require_grid_memory(*method.grid, 1);
    const auto solver = std::make_shared<FftSolver>(assignment(method), gains(method, cell), traits.gradient);
    return [solver](const System& atoms, const WorkOptions& options) { return (*solver)(atoms, options); };
  }
  return real_space_solver(method, cell, std::bind_front(potential_on, meshes(method, cell).front()));
}

// A solver in real space is built for one cell and cannot be strained, so the virial is computed in k-space.
FarSolver Method::real_space_solver(const MethodConfig& method, const Cell& cell,
                                    std::function<Grid(const Grid&)> solve) const {
  require_grid_memory(*method.grid, 2 + work_grids(method));
  return [weights = WeightPolynomials(assignment(method)), gains = gains(method, cell), solve = std::move(solve),
          fourier = std::make_shared<Fourier>(*method.grid)](const System& system, const WorkOptions& options) {
    const Stencils stencils(weights, gains.size, gains.cell, system, options);
    stencils.spread(fourier->grid());
    EnergyAndForces part = stencils.interpolate(solve(fourier->grid()));
    fourier->forward();
    part.virial = gains.totals(fourier->spectrum()).virial;
    return part;
  };
}

SearchRanges Method::search_ranges(const SearchRequest& request) const {
  SearchRanges ranges;
  ranges.splittings = {{[](MethodConfig&) {}, splitting(request.method).width}};
  return ranges;
}

std::string Method::brief(const MethodConfig& method) const {
  return fmt::format("sigma {:.3g}", splitting(method).width);
}

}  // namespace farsim
